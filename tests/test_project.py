import doctest
import re
import tomllib
from pathlib import Path

import pytest

from wom_core import limits

ROOT = Path(__file__).parents[1]
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["reference.md", "example.md"])
def test_the_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(str(ROOT / "docs" / page), False, encoding="utf-8")
    assert tried and not failed


def test_requirements_repeat_the_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert (ROOT / "requirements.txt").read_text().split() == project["dependencies"]


def test_the_limits_in_the_docs_are_the_real_ones():
    text = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    stated = re.findall(r"^\| `([A-Z_]+)` \| (\S+) \|", text, re.M)
    assert stated
    for name, value in stated:
        assert float(value.replace(",", "")) == getattr(limits, name)


@pytest.mark.parametrize("page", DOCS, ids=lambda page: page.name)
def test_each_page_is_listed_and_its_links_lead_somewhere(page):
    assert page == DOCS[0] or f"docs/{page.name}" in DOCS[0].read_text(encoding="utf-8")
    for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
