"""What a user can set in the seasonal fishery."""

from dataclasses import dataclass

from core.fields import Choice, Number, Numbers, Share
from core.models.seasonal.model import CAP
from core.parameters import Params, Preset, discount_rate, grid_size, random_seed

PAPER = "Ni and Sandal"
EXTENSION = "Our extension; the default gives the paper's model"
SEASONS = {"first": "Spawning season", "second": "Rest of the year"}
CLOSURES = {"none": "Neither", **SEASONS}


@dataclass(frozen=True, kw_only=True)
class SeasonalParams(Params):
    stock: tuple[float, float] = Numbers(
        label="Today's stock",
        default=(1000.0, 1000.0),
        parts=(
            Number(label="Mature", unit="kt", low=0, high=CAP),
            Number(label="Immature", unit="kt", low=0, high=CAP),
        ),
        help="Biomass at the start of the spawning season, in thousand tonnes (kt). "
        "You can also click a map.",
        source="Illustrative",
        prominent=True,
    ).declared()
    discount: float = discount_rate(
        default=1 / 0.97 - 1,
        low=0.005,
        high=0.18,
        step=0.1,
        help="The higher the rate, the more it pays to catch fish now rather than leave them "
        "to grow. The default is the paper's yearly discount factor of 0.97.",
        source=f"{PAPER}, section 2.3.2",
    ).declared()
    price: float = Number(
        label="Price",
        default=1.0,
        low=0.3,
        high=2.0,
        unit="multiplier",
        shown_unit="× base",
        step=0.05,
        meaning="Scales all fish prices; costs stay put",
        help="At 1, small landings fetch 18 NOK/kg in the spawning season and 25 NOK/kg in the "
        "rest of the year. Large landings push both towards 10 NOK/kg.",
        source=EXTENSION,
    ).declared()
    selectivity: float = Share(
        label="Selectivity",
        default=0.0,
        step=5,
        meaning="Mature share of the catch after spawning",
        help="What the gear takes in the rest of the year: immature fish only at 0%, mature "
        "fish only at 100%. The spawning-season catch is always mature fish.",
        source=f"{PAPER}, section 2.3.3; the catch limit between 0 and 1 is ours",
    ).declared()
    theta: float = Number(
        label="Season length θ",
        default=1 / 3,
        low=1 / 12,
        high=0.75,
        unit="share of the year",
        scale=12,
        shown_unit="months",
        step=0.25,
        meaning="How long the spawning season lasts",
        help="A longer season lets the market take more fish at the same price, and leaves "
        "less time for the rest of the year. Growth and spawning per season do not change.",
        source=f"{PAPER}, section 2.3.2; its effect on the market is our extension",
    ).declared()
    volatility: float = Share(
        label="Volatility",
        default=0.0,
        high=0.8,
        unit="s.d. of log recruitment",
        step=5,
        meaning="Yearly swings in the number of recruits",
        help="The standard deviation of log recruitment; the average stays the same. Each "
        "year's recruitment is known after the first catch is set and before the second.",
        source=EXTENSION,
    ).declared()
    closed: str = Choice(
        label="Season closed by law",
        default="none",
        options=CLOSURES,
        help="Keep one season shut every year. The other is then fished as well as it can be.",
        source=EXTENSION,
    ).declared()
    maturing_share: float = Share(
        label="Maturing share",
        default=0.2,
        low=0.18,
        high=0.22,
        unit="per year",
        step=0.1,
        meaning="Immature fish that mature each year",
        help="The share of immature fish that join the spawners each year (the paper's a).",
        source=f"{PAPER}, equations 2.14 and 2.15",
    ).declared()
    price_decay: float = Number(
        label="Price response",
        default=0.002,
        low=0.0018,
        high=0.0022,
        unit="per kt",
        scale=100,
        shown_unit="% per kt",
        step=0.001,
        meaning="How fast landings push the price down",
        help="The paper's α: each kt landed takes this share off the price above the floor.",
        source=f"{PAPER}, equations 2.16 and 2.17",
    ).declared()
    cost_first: float = Number(
        label="Spawning-season cost",
        default=6.0,
        low=0.0,
        high=20.0,
        unit="NOK/kg",
        step=0.5,
        meaning="The same at any stock, as spawners school",
        help="What it costs to land a kilogram in the spawning season (the paper's k1).",
        source=f"{PAPER}, equation 2.18",
    ).declared()
    cost_second: float = Number(
        label="Rest-of-year cost",
        default=24000.0,
        low=0.0,
        high=80000.0,
        unit="million NOK",
        scale=0.001,
        shown_unit="NOK/kg",
        step=1,
        meaning="At a stock of 1000 kt; half at twice that",
        help="A kilogram costs the paper's k2 divided by the whole stock. Links and commands "
        "take k2 itself, which is 1000 times the figure here.",
        source=f"{PAPER}, equation 2.19",
    ).declared()
    grid: int = grid_size(
        default=200,
        low=50,
        high=500,
        help="Nodes along each stock axis. More are slower and more accurate.",
        source=f"{PAPER}, section 2.3.2",
    ).declared()
    spacing: str = Choice(
        label="Grid spacing",
        default="graded",
        options={"graded": "Finer at small stocks", "uniform": "Even, as in the paper"},
        help="Value bends most at small stocks, so crowding the nodes there is more accurate.",
        source="Numerical setting",
    ).declared()
    seed: int = random_seed().declared()


PRESETS = (
    Preset("immature", "Ni and Sandal: young-fish gear", f"{PAPER}, case MIH", {}),
    Preset("mature", "Ni and Sandal: mature-fish gear", f"{PAPER}, case MMH", {"selectivity": 1}),
    Preset("patient", "Patient owner: 1% discount", "Illustrative", {"discount": 0.01}),
    Preset("impatient", "Impatient owner: 8% discount", "Illustrative", {"discount": 0.08}),
    Preset("low-price", "Low price: 0.4 × base", "Illustrative", {"price": 0.4}),
    Preset("variable", "Variable recruitment", "Illustrative", {"volatility": 0.4}),
)
