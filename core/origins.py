"""Where a scenario's stock comes from, which decides the caveat beside its answer."""

from core.fields import Choice, Text

PRESET = "preset"
CAVEATS = {
    "typed": "Your own estimates, explored and not assessed. Default prices are illustrative.",
    "fitted": "Fitted to your data: explored, not assessed. Default prices are illustrative.",
    "weak": "The data could not support this fit. Do not quote these figures.",
    "simulated": "This stock is simulated: it is an example, not advice.",
}
ORIGIN = Choice(
    label="The stock is from",
    default=PRESET,
    options={
        PRESET: "A preset",
        "typed": "Your own estimates",
        "fitted": "A fit to your data",
        "weak": "A fit that the data do not support",
        "simulated": "The simulated example",
    },
    help="Changes only the caveat beside the answer.",
    source="The Your stock page",
)
STOCK_NAME = Text(
    label="Name of the stock",
    default="",
    longest=60,
    help="Stands in the page's heading and in briefings.",
    source="Your own",
)


def currency(default: str) -> Text:
    return Text(
        label="Currency",
        default=default,
        longest=8,
        is_unit=True,
        help="Changes the labels only. No number is converted.",
        source="Your own",
    )
