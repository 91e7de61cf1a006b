"""What a table by age holds: by the names that SAM, FLCore and the VPA suite give, or by asking."""

from typing import Literal, get_args

from core.data.records import AgeQuantity
from core.reading import words
from core.reading.request import Answers, Held, Option, Question, listing

Contents = Held | Literal["landed_numbers", "landed_weight", "total_landings"]
BY_AGE: tuple[AgeQuantity, ...] = get_args(AgeQuantity)
_USUAL_WORDS: dict[Contents, str] = {
    "numbers": "stockn",
    "catch_numbers": "cn canum catchn",
    "landed_numbers": "lanum landingsn",
    "catch_weight": "cw weca catchwt",
    "landed_weight": "lw weland wela landingswt",
    "stock_weight": "sw west stockwt",
    "maturity": "mo matprop propmat",
    "natural_mortality": "nm natmor",
    "total_catch": "caton",
    "total_landings": "laton",
    "none": "dw dn lf pf pm fprop mprop propf propm diston disnum dinum wedis wedi discardsn "
    "discardswt mspwn harvestspwn",
}
_USUAL = {word: held for held, text in _USUAL_WORDS.items() for word in text.split()}
_NOT_THE_VALUE = words.ERRORS | {"var", "cov", "low", "high", "lower", "upper"}
_OTHER_WORDS = {"discard", "discards", "length", "price", "samples", "sampled", "survey", "index"}


def usual_name(text: str) -> Contents | None:
    """For a name that is one of the usual ones, and nothing more."""
    return _USUAL.get(words.key(text))


def usual_word(text: str) -> Contents | None:
    """For a text that has one in it. A short one may be chance: SW is also the south-west."""
    found = words.words(text)
    if _NOT_THE_VALUE.intersection(found[-1:]):
        return "none"
    known = [word for word in found if word in _USUAL]
    sure = [word for word in known if len(word) > 2 and word != "west"]
    meant = {_USUAL[word] for word in sure or known}
    return meant.pop() if len(meant) == 1 else None


def described(text: str) -> Contents | None:
    """By a usual word, or else by plain ones."""
    is_other = not _OTHER_WORDS.isdisjoint(words.words(text))
    return usual_name(text) or usual_word(text) or ("none" if is_other else words.quantity_of(text))


def answered(file: str, answers: Answers) -> Held | None:
    given = {words.fold(name): held for name, held in answers.quantity.items()}
    names = (file, words.stem(file), file.rpartition(":")[2], "")
    return next((given[name] for name in map(words.fold, names) if name in given), None)


def label(held: Contents) -> str:
    return held.replace("_", " ")


def what_is_it(
    file: str, answers: Answers, likely: Contents | None = None, may_be_total: bool = False
) -> Question:
    names: list[Held] = [*BY_AGE, "none"]
    if may_be_total:
        names.insert(0, "total_catch")
    options: list[Option] = [
        (
            "Something else: leave it out" if name == "none" else label(name).capitalize(),
            {"quantity": answers.quantity | {file: name}},
        )
        for name in sorted(names, key=lambda name: name != likely)
    ]
    text = f"{file} is a table by {'year' if may_be_total else 'age'}. What does it hold?"
    usage = f"FILE=NAME, where NAME is one of {listing(names)}"
    return Question(text, "--quantity", options, usage)


def which_one(files: list[str], held: AgeQuantity, answers: Answers) -> Question:
    def leaving_out(others: list[str]) -> dict[str, object]:
        return {"quantity": answers.quantity | dict.fromkeys(others, "none")}

    options = [(file, leaving_out([other for other in files if other != file])) for file in files]
    text = f"{listing(files)} each hold {label(held)}. Which one is for the whole stock?"
    options.append(("None of them", leaving_out(files)))
    return Question(text, "--quantity", options, "FILE=none for each of the others")
