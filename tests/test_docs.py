"""Every example in the README and the manual is run, and every link to or from them leads somewhere."""

import doctest
import re
import shlex
from functools import cache
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote

import pytest
from markdown_it import MarkdownIt
from typer.testing import CliRunner

from verification.cli.app import app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SOURCES = ["benchmarks", "examples", "lattice", "lcft", "sandpile_lcft", "tests", "verification"]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def pages(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name)


@pytest.fixture
def scratch(page, tmp_path, monkeypatch):
    """Work outside the clone, with no file but those that the page prints under a comment with their name."""
    for text in blocks(page, "toml"):
        if name := re.match(r"# (\S+\.toml)\n", text):
            (tmp_path / name[1]).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)


@pages("pycon")
def test_python_examples_print_what_the_page_shows(page, scratch):
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    results = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert results.attempted
    assert not results.failed


@pages("console")
def test_commands_print_what_the_page_shows(page, scratch):
    text = "".join(blocks(page, "console")).replace("\\\n", " ")
    for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        program, *arguments = shlex.split(command)
        assert program == "sandpile-lcft"
        result = CliRunner().invoke(app, arguments, catch_exceptions=False)
        printed = result.stderr if result.exit_code == 2 else result.stdout
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), f"{command}\n{printed}"


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def links(page):
    inline = [child for token in tokens(page) for child in token.children or ()]
    targets = [child.attrGet("href") or child.attrGet("src") for child in inline]
    return [unquote(target) for target in targets if target and "://" not in target]


@cache
def anchors(page):
    """Return the names that GitHub gives to the page's headings."""
    titles = [text.content for start, text in pairwise(tokens(page)) if start.type == "heading_open"]
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def resolves(link, page):
    """Tell whether the file exists, and has exactly one heading for the anchor, if there is one."""
    path, _, anchor = link.partition("#")
    target = (page.parent / path).resolve() if path else page
    return target.exists() and (not anchor or anchors(target).count(anchor) == 1)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_their_anchors_resolve(page):
    assert [link for link in links(page) if not resolves(link, page)] == []


def test_a_missing_page_and_a_missing_anchor_are_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# The `cft` command\n[a](#the-cft-command) [b](page.md#gone) ![c](gone.svg) `[d](e)`")
    assert [link for link in links(page) if not resolves(link, page)] == ["page.md#gone", "gone.svg"]


def test_the_readme_links_to_every_page():
    readme, *manual = PAGES
    assert set(manual) <= {ROOT / link.partition("#")[0] for link in links(readme)}


def test_each_page_named_in_the_source_exists():
    suffixes = {".py", ".toml", ".html", ".js", ".ipynb"}
    files = [file for folder in SOURCES for file in (ROOT / folder).rglob("*") if file.suffix in suffixes]
    named = {
        (file, link)
        for file in [*files, ROOT / "Makefile", ROOT / "pyproject.toml"]
        for link in re.findall(r"docs/[\w/-]+\.md(?:#[\w-]+)?", file.read_text("utf-8", errors="replace"))
    }
    assert named
    assert [(file, link) for file, link in named if not resolves(link, ROOT / "README.md")] == []
