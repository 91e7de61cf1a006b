"""The manual says what the product does."""

import re

import pytest

from core.compare.family import COMPARISONS
from core.models.catalog import FAMILIES
from core.stocks import tables
from core.stocks.advice import ADVICE
from core.stocks.forecast import FORECAST
from harvestlab.cli import main
from run import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md")), *DOCS.glob("*/*.ipynb")]
FOLDERS = ("assets", "benchmarks", "cache", "core", "docs", "harvestlab", "pages", "tests")
SOURCES = [path for name in FOLDERS for path in (ROOT / name).rglob("*")] + [*ROOT.glob("*.*")]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def read(path):
    return path.read_text(encoding="utf-8")


def prose(path):
    return re.sub(r"(?s)```.*?```", "", read(path))


def links(page):
    return re.findall(r"\]\((?!http)([^) ]+)\)", prose(page))


def anchors(path):
    headings = re.findall("^#+ (.*)", prose(path), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_parameter_reference_is_what_the_declarations_give(capsys):
    assert main(["models", "--markdown"]) == 0
    assert read(DOCS / "reference/parameters.md") == capsys.readouterr().out


def test_the_table_reference_lists_every_table_and_no_other():
    _, models, comparison, assessed, advice, fit = read(DOCS / "reference/tables.md").split("\n## ")

    def listed(section, lead=""):
        return set(re.findall(r"\w+", " ".join(re.findall(rf"(?m)^\| {lead}(`.*?) \|", section))))

    for name, family in FAMILIES.items():
        assert listed(models, rf"`{name}` \| ") == set(family.tables), name
    for family in COMPARISONS.values():
        assert listed(comparison) == set(family.tables)
    assert listed(advice) == {name for each in (*ADVICE.values(), FORECAST) for name in each.tables}
    for section, is_assessed in ((assessed, True), (fit, False)):
        assert {"summary", *listed(section)} == set(tables.names(is_assessed))


@every_page
def test_every_link_leads_somewhere(page):
    for link in links(page):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_leads_to_every_page():
    assert {ROOT / link for link in links(PAGES[0])} >= set(PAGES[1:])


@every_page
def test_every_source_path_exists(page):
    """A file's bare name, or the end of its path, may be anywhere. `NAME` is any family."""
    names = [f"/{path.relative_to(ROOT).as_posix()}" for path in SOURCES]
    for word in re.findall(r"`([\w./-]+)`", prose(page)):
        if "/" in word and word.partition("/")[0] in (*FOLDERS, ".ci"):
            assert (ROOT / word.replace("NAME", "salmon")).exists(), word
        elif re.search(r"\w\.(py|js|md)$", word):
            assert any(name.endswith(f"/{word}") for name in names), word
    for module in re.findall(r"python -m (benchmarks\.\w+)", read(page)):
        assert f"/{module.replace('.', '/')}.py" in names, module


def test_every_page_that_the_source_names_exists():
    for path in SOURCES:
        if path.suffix in (".py", ".js", ".toml", ".yaml"):
            for name in re.findall(r"\bdocs/[\w/-]+\.md", read(path)):
                assert (ROOT / name).exists(), (path, name)
