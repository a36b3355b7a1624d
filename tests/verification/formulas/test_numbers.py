"""Numbers as papers and programs print them."""

import pickle
from fractions import Fraction

import pytest
import sympy

from sandpile_lcft.errors import InputError
from verification.formulas.reading.grammar import parse, parse_conditions
from verification.report.formats.latex import pieces

r = sympy.Symbol("r")


def read(text):
    return parse(text, {"r": r})


def interval(text):
    formula = read(text)
    (decimal,) = formula.decimals
    at_ends = (
        formula.with_decimal_symbols.subs({decimal.symbol: end, r: 1}) for end in (decimal.low, decimal.high)
    )
    return sorted(at_ends)


INTERVALS = {
    "0.17366 0.17414": ["0.17390(8)", r"0.17390\,(8)", r"0.173\,90\left(8\right)", "1.7390(8)e-1"],
    "0.1733 0.1745": [
        *("0.1739 ± 0.0002", r"0.1739\pm0.0002", "0.1739+/-0.0002", "0.1739 +- 0.0002", "0.1739 ± 2e-4"),
        *(r"0.1739 \[PlusMinus] 0.0002", r"\approx 0.1739 \pm 2\times10^{-4}", "(0.1739 ± 0.0002)/r^4"),
    ],
    "1.11e-5 1.35e-5": [
        *("1.23(4)e-5", "1.23(4)×10^-5", "(1.23 ± 0.04)e-5", r"(1.23\pm0.04)\times10^{-5}"),
        *("(1.23+/-0.04)e-05", "1.23e-5 ± 4e-7", "1.23×10⁻⁵ ± 0.04×10⁻⁵"),
    ],
    "-1.35e-5 -1.11e-5": ["-1.23(4)e-5", "(-1.23 ± 0.04)e-5", "-1.23e-5 ± 4e-7"],
    "0.138 0.210": ["0.174(12)"],
    "-0.006 0.006": ["0.000(2)"],
    "3 21": ["12 ± 3"],
    "0.294 0.295": ["0.294...", r"0.294\ldots", r"0.294\,\dots.", "0.294…", r"0.294 + \ldots", "0.294.../r"],
    "-0.295 -0.294": ["-0.294...", "-0.294 - ...", "-0.294 + ..."],
    "2.94e-5 2.95e-5": ["2.94...e-5", "2.94e-5...", r"2.94\ldots\times10^{-5}", "2.94×10^-5 + ..."],
    "0 0.001": ["0.000..."],
    "0.45 0.55": ["0.5/r^2 + ...", "0.5 - ...", "≈ 0.5", r"\simeq .5", "0{,}5", "0.5`", "0.5`20."],
    "0.0736355 0.0736365": [r"0.073\,636", "0.073 636", "0.073\u2009636", "0.07363 6", "0.073_636"],
    "1234.45 1234.55": [r"1\,234.5", "1{,}234.5"],
    "0.00265 0.00275": ["2.7*^-3", "2.7`*^-3", "2.7d-3", "2.7b-3", "2.7E−3"],
    "3.1413 3.1419": ["3.14159265358979`5.", "3.14159265358979``4.2"],
}
CASES = [(text, sorted(map(Fraction, ends.split()))) for ends, texts in INTERVALS.items() for text in texts]


@pytest.mark.parametrize(("text", "ends"), CASES)
def test_a_number_stands_for_its_interval_and_so_do_its_echo_and_its_latex(text, ends):
    echo = read(text).echo
    assert interval(text) == interval(echo) == interval(" ".join(pieces(echo))) == ends


@pytest.mark.parametrize(("text", "ends"), CASES)
def test_an_altered_number_excludes_all_that_it_stood_for(text, ends):
    low, high = interval(read(text).numbers[0].altered(text))
    assert low > ends[1] or high < ends[0]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, "1/12") for text in (r"0.08\overline{3}", r"0.08\bar3", r"0.08\dot{3}", "0.083\u0305")),
        *(
            (text, "1/7")
            for text in (r"0.\overline{142857}", r"0.\dot{1}4285\dot{7}", "0.1\u030742857\u0307")
        ),
        (r"1/1.\overline{3}", "3/4"),
        (r"0.\overline{9}", "1"),
        ("2.", "2"),
        ("1./4. + 2.*3", "25/4"),
        ("2*^-3", "1/500"),
        (r"12\,345 + 1{,}000{,}000", "1012345"),
        (r"2^2\,100", "400"),
        ("2(3)^2", "18"),
    ],
)
def test_an_exact_number_stands_for_no_interval(text, value):
    formula = read(text)
    assert (formula.expression, formula.decimals) == (Fraction(value), ())
    assert read(formula.echo).expression == Fraction(value)
    assert read(formula.numbers[0].altered(text)).expression != Fraction(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0.123(4)(5)", "quadrature"),
        ("1.23 ± 0.04e-5", "(1.23 ± 0.04)e-5 or 1.23e0 ± 0.04e-5"),
        (r"1.23 \pm 0.04 \times 10^{5}", "ambiguous"),
        *((text, "'±' may only join") for text in ("r ± 1", r"\mp r", "0.5 ± 0.1/r", "r*0.5 ± 0.1")),
        *(
            (text, "'±' may only join")
            for text in ("r + 1 ± 2", "r^2 ± 1", "0.5 ± 0.1 ± 0.2", "0.5(1) ± 0.2")
        ),
        ("0.123^{+4}_{-5}", "one symmetric error"),
        (r"\frac1.25", "use braces"),
        ("0.5(0)", "cannot be zero"),
        ("r^0.5(1)", "not exact"),
        ("r^0.5...", "not exact"),
        ("1{,}000", "1000 or 1.000"),
        ("0,0736", "decimals take a point"),
        ("0·0736", "raised dot"),
        ("0.07 36", "operator is missing"),
        ("0.125 10^-3", "operator is missing"),
        ("0.5(1)e999999999999999999999", "limit"),
    ],
)
def test_a_doubtful_number_is_refused_and_never_multiplied_out(text, cause):
    with pytest.raises(InputError) as error:
        read(text)
    assert cause in str(error.value)


def test_a_condition_takes_no_measurement():
    with pytest.raises(InputError, match="not exact"):
        parse_conditions("r > 2.5(1)", {"r": r})


def test_a_literal_keeps_its_text_and_its_symbol_prints_as_a_number():
    formula = pickle.loads(pickle.dumps(read(r"0.173\,90(8)/r")))
    assert formula.decimals[0].text == r"0.173\,90(8)"
    assert str(formula.with_decimal_symbols) == "(0.17390 ± 0.00008)/r"
    assert formula.with_decimal_symbols.has(formula.decimals[0].symbol)
