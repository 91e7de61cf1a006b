"""Among settings that do equally well, those that say what a rule really does.

A setting can be hidden by the cap, by the fleet's limit, or by lying where the stock never goes. A
search then leaves it anywhere. So each is moved towards its usual value for as long as that loses
nothing: to that value if it does not matter, and otherwise to where it starts to.
"""

from collections.abc import Callable
from functools import partial

Settings = dict[str, float]
STRETCH = 0.05  # of a setting: a shorter move would only leave the top of a smooth peak
SHARES, HALVINGS = (1.0, 0.5, 0.25, 0.125), 5  # of the way to the usual value
ORDER = ("high", "low", "escapement", "period", "closed", "rate", "catch", "gain")


def _with(settings: Settings, name: str, value: float) -> Settings:
    return settings | {name: value}


def _cut_at(settings: Settings, high: float) -> Settings:
    """The same ramp, ending sooner."""
    level, foot = "rate" if "rate" in settings else "catch", settings.get("low", 0.0)
    share = max(high - foot, 0.0) / (settings["high"] - foot)
    return settings | {"high": high, level: share * settings[level]}


def _farthest(is_level: Callable[[float], bool], start: float, goal: float) -> float:
    def at(share: float) -> float:
        return start + share * (goal - start)

    # A zero is plain as it is, unless the usual value does as well.
    shares = [s for s in (SHARES if start else (1.0,)) if abs(at(s) - start) > STRETCH * start]
    near = next((share for share in shares if is_level(at(share))), 0.0)
    step = near
    for _ in range(HALVINGS if 0 < near < 1 else 0):
        step /= 2
        near += step * is_level(at(near + step))
    return at(near)


def plainest(found: Settings, usual: Settings, is_as_good: Callable[[Settings], bool]) -> Settings:
    def moved(at: Callable[[float], Settings], start: float, goal: float) -> Settings:
        return at(_farthest(lambda value: is_as_good(at(value)), start, goal))

    for _ in range(2):  # one move can free another
        if found.get("high", 0.0) > (end := max(usual.get("high", 0.0), found.get("low", 0.0))):
            found = moved(partial(_cut_at, found), found["high"], end)
        for name in filter(usual.__contains__, ORDER):
            found = moved(partial(_with, found, name), found[name], usual[name])
    return found
