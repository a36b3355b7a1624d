"""Each file says what the others say, in a form that other programs read."""

import csv
import json
import unicodedata
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pandas
import pytest
import sympy
from junitparser import Error, Failure, JUnitXml
from markdown_it import MarkdownIt

import verification
from verification.report.files import write_report
from verification.report.formats.markdown import markdown

VERDICTS = {
    "holds": "pass",
    "misprinted": "erratum",
    "wrong": "fail",
    "open": "undecided",
    "in-a-range": "pass",
}


def read(folder, name):
    return (folder / name).read_text(encoding="utf-8")


def cases(folder):
    return [case for suite in JUnitXml.fromfile(str(folder / "report.xml")) for case in suite]


def test_json_records_the_run(mixed_folder):
    report = json.loads(read(mixed_folder, "report.json"))
    assert (report["schema"], report["seed"], report["versions"]["sympy"]) == (1, 5, sympy.__version__)
    assert {claim["id"]: claim["verdict"] for claim in report["claims"]} == VERDICTS
    assert sympy.cancel(sympy.sympify(report["claims"][1]["derived"]) - sympy.sympify("2*(pi-2)/pi**3")) == 0
    assert report["claims"][0]["command"].endswith("claims.toml --only=holds --seed=5")


def test_the_first_releases_claim_file_still_gives_all_that_its_report_held(mixed_folder):
    def require_held(old, new, place):
        assert type(new) is type(old) or old is None, place
        if isinstance(old, dict):
            for key in old:
                require_held(old[key], new[key], f"{place}.{key}")
        elif isinstance(old, list) and old:
            for old_item, new_item in zip(old, new, strict=place.endswith("claims")):
                require_held(old_item, new_item, place)
        elif place.endswith((".id", ".verdict", ".evidence", ".schema", ".order", ".degree")):
            assert new == old, place

    stored = json.loads(read(Path(__file__).parent / "schema-1", "report.json"))
    require_held(stored, json.loads(read(mixed_folder, "report.json")), "report")


def test_csv_has_a_row_for_each_claim(mixed_folder):
    table = pandas.read_csv(mixed_folder / "report.csv", index_col="id")
    assert table["verdict"].to_dict() == VERDICTS
    assert (table.loc["holds", "order"], table.loc["wrong", "claimed"]) == (4, "'-P1^2/r^4 + O(r^(-5))")


def test_every_format_gives_the_scope_of_each_claim(mixed_folder):
    scopes = dict.fromkeys(VERDICTS, "general") | {"open": "instances", "in-a-range": "instances"}
    report = json.loads(read(mixed_folder, "report.json"))
    assert {claim["id"]: claim["scope"] for claim in report["claims"]} == scopes
    assert [counts["pass"] for counts in report["totals_by_scope"].values()] == [1, 1, 0]
    assert pandas.read_csv(mixed_folder / "report.csv", index_col="id")["scope"].to_dict() == scopes
    root = ElementTree.parse(mixed_folder / "report.xml")
    in_xml = {c.get("name"): c.find(".//property[@name='scope']").get("value") for c in root.iter("testcase")}
    assert in_xml == scopes
    rows = [
        line.split(" | ") for line in read(mixed_folder, "report.md").splitlines() if line.count(" | ") == 6
    ]
    assert {row[0][2:]: row[5].split(":")[0] for row in rows if row[0][2:] in scopes} == scopes


def test_every_format_gives_the_assumptions(staged, tmp_path):
    report = staged({"a": {"verdict": "pass", "assumptions": {"smooth": "that $f(x)$ has no kink"}}})
    write_report(report, {}, tmp_path)
    assert json.loads(read(tmp_path, "report.json"))["assumptions"] == report["a"].assumptions
    assert report.to_dataframe()["assumptions"].tolist() == ["smooth"]
    assert [name for name in ("csv", "xml") if "smooth" not in read(tmp_path, f"report.{name}")] == []
    for text in (read(tmp_path, "report.html"), read(tmp_path, "report.md"), repr(report["a"])):
        assert "has no kink" in text


def test_formulas_beyond_what_github_renders_are_shown_as_source(staged):
    formula = " + ".join(f"1/(x + {k})^12" for k in range(1, 30))
    statement = replace(staged({"a": {}})[0].statement, quantity="1@0,0", formula=formula, definitions={})
    fields = {"verdict": "pass", "section": "Beyond the paper", "statement": statement}
    blocks = MarkdownIt().parse(markdown(staged({f"c{n}": fields for n in range(50)}), {}))
    math, source = ([b.content for b in blocks if b.info == language] for language in ("math", "latex"))
    assert len(math) + len(source) == 50
    assert 1500 < sum(content.count("{") + 1 for content in math) < 2000


def test_junit_counts_neither_a_failure_nor_an_undecided_claim_as_a_success(mixed_folder):
    faults = {case.name: [type(fault) for fault in case.result] for case in cases(mixed_folder)}
    assert faults == {"holds": [], "misprinted": [], "wrong": [Failure], "open": [Error], "in-a-range": []}
    whole = JUnitXml.fromfile(str(mixed_folder / "report.xml"))
    assert (whole.tests, whole.failures, whole.errors) == (5, 1, 1)
    assert {(p.name, p.value) for p in next(iter(whole)).properties()} >= {
        ("seed", "5"),
        ("sympy", sympy.__version__),
    }


def test_markdown_and_figures_are_the_same_on_any_number_of_workers(tmp_path):
    for workers in (1, 2):
        verification.verify(
            ["4.1", "5.3-sigma11"], out=tmp_path / str(workers), workers=workers, self_test=True, changes=3
        )
    for name in ("report.md", "report-residuals.svg"):
        assert read(tmp_path / "1", name) == read(tmp_path / "2", name)


def test_a_users_text_stays_text_in_markdown(awkward_folder, awkward_texts):
    renderer = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    _signature, *blocks = renderer.parse(read(awkward_folder, "report.md"))
    inline = [child for block in blocks for child in block.children or ()]
    assert not [token for token in (*blocks, *inline) if token.type.startswith(("html", "link", "em", "s_"))]
    assert [token.attrs["src"] for token in inline if token.type == "image"] == ["report-residuals.svg"]
    assert {token.content for token in inline if token.type == "text"} >= set(awkward_texts)


def test_a_users_text_stays_text_in_xml(awkward_folder, awkward_texts):
    assert [case.name for case in cases(awkward_folder)] == awkward_texts


def test_no_cell_of_the_csv_starts_a_spreadsheet_formula(awkward_folder, awkward_texts):
    with (awkward_folder / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        _header, *rows = csv.reader(file)
    assert [row[0].removeprefix("'") for row in rows] == awkward_texts
    assert [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))] == []


@pytest.mark.parametrize("name", ["report.html", "report.md", "report.csv", "report.xml"])
def test_control_characters_are_written_out(awkward_folder, name):
    text = read(awkward_folder, name).removeprefix("\ufeff")
    assert r"\x01" in text
    assert {c for c in text if unicodedata.category(c) in ("Cc", "Cf")} == {"\n"}


def test_a_file_name_that_is_not_utf8_still_gives_a_report(tmp_path):
    path = tmp_path / "caf\udce9.toml"
    try:
        path.write_text('[[claim]]\nid = "a"\nprobability = "1@0,0"\nformula = "P1"')
    except OSError:
        pytest.skip("this file system takes only UTF-8 names")
    verification.check(path, out=tmp_path)
    assert json.loads(read(tmp_path, "report.json"))["claims"][0]["section"] == path.name
