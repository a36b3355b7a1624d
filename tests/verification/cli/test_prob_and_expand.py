import json
import subprocess
import sys
from importlib.metadata import version

import pytest
import sympy
from sympy import pi
from typer.testing import CliRunner

from verification.cli.app import app


def run(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def test_prob_gives_json_that_sympy_reads():
    fields = json.loads(run("prob", "1@(0,0)", "--exact", "--digits", "20", "--json").stdout)
    assert sympy.sympify(fields["exact"]) == 2 / pi**2 - 4 / pi**3
    assert (fields["value"], fields["method"]) == ("0.073636229551877586150", "exact")
    assert 0 < float(fields["error"]) < 5.1e-22


def test_prob_takes_sites_and_geometries_as_people_type_them():
    typed = run("prob", "2@0, 5", "1@−2,", "1", "--geometry", "UHP-Open", "--digits", "12")
    assert typed.stdout.startswith("value:  0.0183482420150\n")


def test_prob_calls_the_error_of_a_series_an_estimate():
    fields = json.loads(run("prob", "2@0,0", "1@1000000000,0", "--correlator", "--json").stdout)
    assert (fields["method"], fields["error_kind"]) == ("asymptotic series", "estimate")


def test_prob_imports_no_heavy_library():
    script = (
        "import sys; from verification.cli.app import app; "
        "app(['prob', '2@0,0', '--exact'], standalone_mode=False); "
        "assert not {'sympy', 'numpy', 'numba', 'pandas', 'matplotlib', 'hypothesis'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_expand_gives_json_in_the_symbols_that_were_typed():
    fields = json.loads(run("expand", "1@0,0", "1@a,b", "--order", "5", "--correlator", "--json").stdout)
    a, b = sympy.symbols("a b")
    assert sympy.cancel(sympy.sympify(fields["series"]) * (a**2 + b**2) ** 2 + 2 * (pi - 2) ** 2 / pi**6) == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("prob 2@0,0 --geometry uhp-open", "outside uhp-open"),
        ("prob 2@0,0 1@0,0", "repeated"),
        ("prob 7@0,0", "height '7'"),
        ("prob 2@0", "malformed"),
        ("prob 2@0,0 --geometry plain", "did you mean plane"),
        ("prob 2@0,0 3@50,0", "above 1"),
        ("prob 2@0,0 --digits 999999", "past the limit"),
        ("expand 2@0,0 1@r,0 --order 1000", "past the limit"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(arguments, cause):
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert result.stderr.count("\n") == 1


def test_the_version_is_that_of_the_distribution():
    assert run("--version").stdout == f"sandpile-lcft {version('sandpile-lcft')}\n"
