import re
from urllib.parse import parse_qsl

import pytest

from cache.shared import shared_pool
from core.models.catalog import FAMILIES
from harvestlab.cli import main
from pages import site
from pages.teaching.lessons.formulas import PLACE, Figure, Formula, filled
from pages.teaching.lessons.library import OURS, checked, library, read_lesson, read_lessons
from pages.teaching.lessons.step_text import write_step
from run import ROOT
from tests.support.replies import text_of

LESSONS = library().lessons
STEPS = [(name, n) for name, lesson in LESSONS.items() for n in range(1, len(lesson.step) + 1)]
MANUAL = (ROOT / "docs/guide/teaching.md").read_text(encoding="utf-8")
EXAMPLE = re.search("```toml\n(.*?)```", MANUAL, re.S)[1]


def test_there_is_a_lesson_for_each_of_eight_families_and_one_on_rules():
    assert library().faults == {}
    taught = {lesson.model for lesson in LESSONS.values()}
    assert len(taught) == len(LESSONS) >= 9  # a further family may come without one
    assert taught - set(FAMILIES) == {"compare-biomass"}
    assert all(4 <= len(lesson.step) <= 6 for lesson in LESSONS.values())


@pytest.mark.parametrize(("name", "number"), STEPS)
def test_the_solver_bears_out_each_step_and_gives_all_its_numbers(name, number, source):
    step, told = LESSONS[name].step[number - 1], write_step(LESSONS[name], number, source)
    assert step.claims
    assert told.broken == []
    for text in (step.title, step.ask, *step.choices, step.explain):
        assert not re.search(r"\d", PLACE.sub("", text)), text


def test_a_formula_keeps_a_unit_only_where_it_has_one(tmp_path, source):
    def told(formula, stock=400):
        text = EXAMPLE.replace("It is {catch}", f"|{{{formula}}}|").replace("400", str(stock))
        (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
        return write_step(read_lesson(tmp_path / "mine.toml"), 1, source)

    shown = {
        "stock / usual.stock": "1.00",
        "stock * base_price": "1\u202f600",
        "stock + discount": "400",
        "(stock + usual.stock) / 4": "200 million lb",
        "discount - usual.discount": "10.0%",
    }
    assert {formula: told(formula).explain.split("|")[1] for formula in shown} == shown
    assert "{catch / usual.catch - 1} has no value" in told("catch", stock=150).broken


def test_a_claim_must_hold_beyond_the_errors_and_digits_stop_at_them():
    figures = {
        "a": Figure(10.0, "10", 0.5),
        "b": Figure(10.7, "11", 0.5),
        "c": Figure(None, "none"),
    }
    verdicts = {"a < b": False, "a < b + 1": True, "9 < a < 11": True, "c < a": False}
    verdicts |= {"a == 10": True, "a == 10.2": False, "a != 10.5": False}
    assert {text: Formula.read(text).holds(figures) for text in verdicts} == verdicts
    assert filled("{a}, {1 - a / b:%}, {c + a}", figures) == "10, 7%, none"


@pytest.mark.parametrize(
    "text",
    ["__import__('os')", "a ** 9", "[a]", "a if a else a", "1 < 2", "'x' * 9 < a", "(" * 150],
)
def test_a_formula_is_never_code(text):
    with pytest.raises(ValueError, match="must be a formula"):
        Formula.read(text)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('model = "biomass"', 'model = "biomas"', "Did you mean biomass?"),
        ('model = "biomass"', "model = biomass", "not valid TOML"),
        ("format = 1", "format = 2", "format"),
        ("ask =", "question =", "step 1 ask: this is missing"),
        ('"Haste"', "“Haste”", "straight quotes"),
        ("right = 1", "right = 0", "right must be from 1 to"),
        ("right = 1", "right = 7", "right must be from 1 to"),
        ("discount = 0.15", "discount = 15", "step 1: discount must be a number from"),
        ("{catch}", "{cach}", "Did you mean catch?"),
        ("{catch}", "{before.catch}", "no step before"),
        ('view = "time"', 'view = "tim"', "view must be one of"),
        ("catch > usual.catch", "catch", "must compare"),
        ("others.usual", "others.value", "one new word"),
        ("format = 1", "#" * 200_000, "at most 100 kB"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_file_is_named_and_the_rest_stay(tmp_path, monkeypatch, old, new, words):
    assert old in EXAMPLE
    (tmp_path / "mine.toml").write_text(EXAMPLE.replace(old, new, 1), encoding="utf-8")
    monkeypatch.setenv("HARVESTLAB_LESSONS_DIR", str(tmp_path))
    assert library().lessons.keys() == LESSONS.keys()
    assert words in library().faults["mine.toml"]
    teach = site.SITE["teach"][1]
    assert f"mine.toml: {library().faults['mine.toml']}" in text_of(teach(check="yes"))
    assert "mine.toml" not in text_of(teach())
    assert "fault" not in text_of(site.SITE["biomass"][1](lesson="mine")).replace("default", "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_manual_s_example_is_a_lesson_however_it_is_saved(tmp_path, capsys, encoding):
    (path := tmp_path / "mine.toml").write_text(EXAMPLE, encoding=encoding, newline="\r\n")
    assert main(["lessons", str(path)]) == 0
    assert "biomass?lesson=mine&step=1" in capsys.readouterr().out
    (twin := tmp_path / "Closed-Season.toml").write_text(EXAMPLE, encoding="utf-8")
    assert "Rename" in read_lessons([OURS / "closed-season.toml", twin]).faults[twin.name]


@pytest.mark.parametrize("text", ["It is {catch,", "It is catch},"])
def test_a_lone_brace_fails_the_check_but_the_lesson_opens(tmp_path, capsys, text):
    path = tmp_path / "mine.toml"
    path.write_text(EXAMPLE.replace("It is {catch},", text), encoding="utf-8")
    assert main(["lessons", str(path)]) == 2
    printed = capsys.readouterr()
    assert "mine.toml: step 1: a brace has no partner" in printed.err
    assert text in printed.out


def test_the_check_takes_a_folder_and_knows_our_names(tmp_path, capsys):
    assert main(["lessons", str(tmp_path)]) == 2
    assert "no file whose name ends in .toml" in capsys.readouterr().err
    (tmp_path / "mine.toml").write_text(EXAMPLE, encoding="utf-8")
    assert main(["lessons", str(tmp_path), str(tmp_path / "mine.toml")]) == 0
    assert capsys.readouterr().out.count("lesson=") == 1
    (twin := tmp_path / "pulses.toml").write_text(EXAMPLE, encoding="utf-8")
    for place in (twin, tmp_path):
        assert main(["lessons", str(place)]) == 2
        assert "pulses.toml: another lesson has this name" in capsys.readouterr().err
    assert checked([OURS]) == library()


GIVEAWAYS = {
    "closed-season": "closed season|closure",
    "cod-and-capelin": "catching cod|save",
    "moose-on-the-road": "road|accident|impatient society",
    "pulses": "pulse|on-off",
    "stable-effort": "costs?",
    "tipping-point": "tipping|extinction|bad luck",
    "young-or-spawners": "dear ones|caution",
}


@pytest.mark.parametrize("name", GIVEAWAYS)
def test_no_title_gives_an_answer_away(name):
    lesson = LESSONS[name]
    seen = " ".join([lesson.title, lesson.summary, *(step.title for step in lesson.step)])
    assert re.findall(GIVEAWAYS[name], seen, re.I) == []


def test_a_step_names_the_rules_that_it_changes():
    panel = reply("lesson=choosing-a-rule&step=2", model="compare-biomass")[1]
    assert re.search("Now set: Rules: .*hockey.stick", panel, re.I)


def reply(query, *edits, model="biomass"):
    request = {"model": model, "tab": "lessons", "turn": 1, "query": query, "edits": edits}
    while (answer := site.reply(request, shared_pool()))["status"] == "working":
        pass
    return answer, text_of(
        dict(u for u in answer["units"] if u[0] == "lesson")["lesson"].get("children", "")
    )


def test_an_own_lesson_is_text_and_a_false_claim_is_shown(tmp_path, monkeypatch):
    monkeypatch.setenv("HARVESTLAB_LESSONS_DIR", str(tmp_path))
    false = EXAMPLE.replace("catch > usual", "catch < usual").replace("{catch}", "<b>{catch}</b>")
    (tmp_path / "mine.toml").write_text(false, encoding="utf-8")
    answer, panel = reply("lesson=mine", ("action", "lesson.back"), ("action", "lesson.guess.1"))
    assert dict(parse_qsl(answer["query"]))["discount"] == "0.15"
    assert "does not bear this step out: catch < usual.catch" in panel
    assert "<b>" in panel
    assert main(["lessons", str(tmp_path / "mine.toml")]) == 1
    (tmp_path / "mine.toml").unlink()
    assert reply(answer["query"])[0]["status"] == "ready"


@pytest.mark.parametrize(
    "query", [{"lesson": "none"}, {"lesson": "closed-season", "step": "99"}, {"lesson": ["a", "b"]}]
)
def test_a_bad_link_to_a_lesson_is_explained(query):
    assert "was set aside" in str(site.SITE["seasonal"][1](**query))
