"""The units of mass that users bring, and the money that goes with each."""

from typing import NamedTuple

POUND = 0.45359237


class Mass(NamedTuple):
    label: str
    name: str  # in a list to choose from
    kilograms: float
    per: str  # what a price is given for
    money: str  # the size of the money that one of these fetches at a price of 1


MASSES = {
    "kg": Mass("kg", "Kilograms", 1.0, "kg", ""),
    "t": Mass("t", "Tonnes", 1e3, "kg", "thousand"),
    "kt": Mass("kt", "Thousand tonnes", 1e6, "kg", "million"),
    "Mt": Mass("Mt", "Million tonnes", 1e9, "kg", "billion"),
    "lb": Mass("lb", "Pounds", POUND, "lb", ""),
    "klb": Mass("thousand lb", "Thousand pounds", 1e3 * POUND, "lb", "thousand"),
    "Mlb": Mass("million lb", "Million pounds", 1e6 * POUND, "lb", "million"),
}
NO_UNIT = "none"
UNIT_CHOICES = {key: mass.name for key, mass in MASSES.items()} | {NO_UNIT: "Not stated"}


def mass_label(unit: str) -> str:
    return MASSES[unit].label if unit in MASSES else "units"
