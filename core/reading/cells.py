"""One cell as a number, a year or a missing value."""

import math
import re
import unicodedata
from functools import lru_cache

Raw = str | float  # a workbook's numbers are never text, so their decimal mark is never ambiguous
LONGEST = 120
MISSING_WORDS = frozenset([
    "", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "null", "none", "missing",
    "no data", "-", "--", "---", "–", "—", "−", ".", "..", "...", "…", ":", "?", "nd", "n.d.",
    "n.d", "n/d", "s/d", "s.d.", "sin datos", "#n/d", "#i/t", "i/t", "mangler", "manquant", "\\n",
])  # fmt: skip
_MARK = re.compile(r"\s*(?:[*†‡¹²³⁰⁴-⁹ᵃ-ᶻ⁽⁾]+|\(?[a-z]\)|\[\w\])$")
_EXPONENT = r"(?:[eE][+-]?\d{1,3})?"
_NUMBER = {
    point: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}([ '{other}])\d{{3}}(?:\1\d{{3}})*)(?:[{point}]\d*)?"
        rf"|[{point}]\d+){_EXPONENT}",
        re.ASCII,
    )
    for point, other in (".,", ",.")
}
_YEAR = re.compile(
    r"(?:[xy]|fy ?)?(?P<year>[12][ ,.]?\d{3})(?:[.,]0+)?"
    r"(?: ?[-/–] ?(?P<next>\d{4}|\d{1,2}))?"
    r"(?: ?(?:[a-z]|\([^()]*\)|pr[eo][a-z]+\.?|est\.?|\([^()]*\)\*))?",
    re.ASCII,
)
_DATE = re.compile(
    r"(\d{4})[-/.]\d\d?[-/.]\d\d?(?:[ t][\d:.]+z?)?|\d\d?[-/.]\d\d?[-/.](\d{4})", re.ASCII
)


def is_missing(raw: Raw) -> bool:
    return isinstance(raw, str) and raw.casefold() in MISSING_WORDS


def is_marked(raw: Raw) -> bool:
    return isinstance(raw, str) and bool(_MARK.search(raw[-12:]))


def _bare(text: str) -> str:
    if not text.isascii() or not text[-1:].isdigit():
        # The mark goes first: normalising would turn a footnote's ¹ into one more digit.
        text = _MARK.sub("", text)
        if any(unicodedata.category(letter) == "No" for letter in text):
            return ""
        text = unicodedata.normalize("NFKC", text).translate({0x2212: "-", 0x2019: "'"})
    return text.removeprefix("'")


def number(raw: Raw, point: str) -> float | None:
    """None if it is not a number when `point` is the decimal mark."""
    if not isinstance(raw, str):
        return raw
    if len(raw) > LONGEST or not (match := _NUMBER[point].fullmatch(text := _bare(raw))):
        return None
    value = float((text.replace(match[1], "") if match[1] else text).replace(",", "."))
    return value if math.isfinite(value) else None


def is_number(raw: Raw) -> bool:
    return number(raw, ".") is not None or number(raw, ",") is not None


def year_of(raw: Raw) -> int | None:
    if isinstance(raw, str):
        return _written_year(raw) if 4 <= len(raw) <= 40 else None
    return int(raw) if raw.is_integer() and 1500 <= raw <= 2200 else None


@lru_cache(maxsize=4096)
def _written_year(raw: str) -> int | None:
    text = _bare(raw).casefold()
    if date := _DATE.fullmatch(text):
        year = int(date[1] or date[2])
    elif match := _YEAR.fullmatch(text):
        year = int(re.sub(r"\D", "", match["year"]))
        if match["next"] and not str(year + 1).endswith(match["next"]):
            return None  # a span of years, or a month
    else:
        return None
    return year if 1500 <= year <= 2200 else None


def written(raw: Raw) -> str:
    return raw[:LONGEST] if isinstance(raw, str) else f"{raw:.15g}"
