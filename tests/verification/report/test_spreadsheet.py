import csv
import io
from functools import cache

import pandas
import pytest

import verification
from verification.report.files import write_report
from verification.report.formats.spreadsheet import spreadsheet


@cache
def report():
    return verification.verify("4.1-P1")


def row(**changes):
    text = spreadsheet([report()[0].to_dict() | changes])
    (found,) = csv.DictReader(io.StringIO(text.removeprefix("\ufeff")))
    return found


def test_the_file_is_marked_as_utf8_and_pandas_keeps_the_last_zero_of_an_equation():
    data = spreadsheet([report()[0].to_dict() | {"equations": ["5.10"]}]).encode()
    assert data.startswith(b'\xef\xbb\xbf"id",')
    table = pandas.read_csv(io.BytesIO(data), index_col="id")
    assert (table.loc["4.1-P1", "equations"], table["seconds"].dtype) == ("'5.10", float)


@pytest.mark.parametrize(
    "text",
    [
        "5.10",
        "007",
        "1-2",
        "1/12",
        "1e5",
        "2E-3",
        "(5)",
        "50%",
        "12:30",
        "3 pm",
        "MAR1",
        "2-sept",
        "TRUE",
        "#N/A",
        "'a",
    ],
)
def test_text_that_a_spreadsheet_would_convert_gets_an_apostrophe(text):
    assert row(id=text)["id"] == f"'{text}"


@pytest.mark.parametrize("text", ["5.9-sigma21", "A.24", "6.7a", "e1", "may", "2/pi", "march-of-2-sites"])
def test_other_text_is_left_as_it_is(text):
    assert row(id=text)["id"] == text


@pytest.mark.parametrize("letter", ["x", "𝟙x", "x𝟙"])
def test_a_cell_too_long_for_excel_is_cut_and_says_where_the_whole_is(letter):
    cell = row(reason=letter * 32_768)["reason"]
    assert 32_700 < len(cell.encode("utf-16-le")) // 2 <= 32_767
    assert cell.endswith("report.json]")
    assert row(reason="x" * 32_767)["reason"] == "x" * 32_767


def test_a_csv_with_or_without_the_mark_is_known_as_a_reports_own(tmp_path):
    (tmp_path / "report.csv").write_text(
        '"id","equations","verdict","evidence","quantity","claimed","derived"\n'
    )
    for _ in range(2):
        write_report(report(), {}, tmp_path)
    assert list(tmp_path.glob("*.bak")) == []
