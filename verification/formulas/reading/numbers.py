r"""Reading one number from the text, as papers and programs print it: `0.073\,636(2)`, `2.7*^-3`."""

import re
import unicodedata
from collections.abc import Container
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from fractions import Fraction

from verification.formulas.reading.limits import check_literal
from verification.formulas.reading.numerals import Numeral
from verification.formulas.reading.source import MisreadError, Token, match_at
from verification.formulas.reading.terminals import DOTS, EQUALS, LAYOUT, PLUS_MINUS

# Most numbers are integers that plainly end, and need none of the other patterns.
_PLAIN = r"[0-9]{1,100}(?=\s*(?:$|[-()\[\]}/^,a-df-zA-DF-Z]|\+[^-/]|\*[A-Za-z(*]|\\(?:pi|right|log)))"
_SPACE = r"(?:[\s~$\u200b\u2060]|\\[,;:! ])*"
_THIN = r"(?:\\, ?|[_\u2006\u2009\u200a\u202f])"
_GAP = rf"(?:{_THIN}|\\[;: ]|[ ~\u00a0])"
_INTEGER = r"[-+−]?[0-9]+"
_NO_POWER = r"(?!\s*(?:\^|\*\*|[⁻⁺⁰¹²³⁴-⁹]))"
_LAST_GROUP = rf"(?!\d|\.\d){_NO_POWER}"

_UNGROUPED = r"(?a)(?P<whole>\d*)(?P<point>\.(?!\.\.)(?P<fraction>\d*))?"
_GROUPED = (
    rf"(?a)(?P<whole>[1-9]\d{{0,2}}(?:(?:{_THIN}\d{{3}})+|(?:\{{,\}}\d{{3}})(?:(?:\{{,\}}\d{{3}})+|(?=\.\d)))"
    rf"(?!\d){_NO_POWER}|\d*)(?P<point>(?:\.(?!\.\.)|\{{,\}}(?=\d))"
    rf"(?P<fraction>(?:(?:\d{{3}}{_GAP})+\d{{1,4}}|(?:\d{{5}}{_GAP})+\d{{1,5}}){_LAST_GROUP}|\d*))?"
)
_MARKED = r"(?:\{\s*[0-9]\s*\}|[0-9])"
_REPEATING = (
    rf"(?P<whole>[0-9]*)\.(?P<fraction>[0-9]*?){_SPACE}(?P<period>"
    rf"(?:\\(?:overline|bar)\s*(?:\{{\s*[0-9]+\s*\}}|[0-9]))+|\\dot\s*{_MARKED}(?:[0-9]*\\dot\s*{_MARKED})*"
    r"|(?:[0-9][\u0304\u0305])+|[0-9]\u0307(?:[0-9]*\u0307)*)"
)
_PRECISION = r"(?P<marks>``?)(?P<digits>[0-9]{1,4}(?![0-9]))?(?:\.[0-9]*)?"
_MACHINE_DIGITS = 15
_ERROR = rf"{_SPACE}(?:\\left)?\(\s*([0-9]+)\s*(?:\\right)?\){_NO_POWER}"
_DOTS = rf"{_SPACE}(?:{DOTS})"
_EXPONENT = rf"(?P<letter>[eEdDb]|\*\^)(?P<power>{_INTEGER})"
_TIMES_TEN = (
    rf"{_SPACE}(?:[*×·⋅]|\\times|\\cdot){_SPACE}10(?P<power>(?:\^|\*\*)"
    rf"(?:\{{\s*{_INTEGER}\s*\}}|\({_INTEGER}\)|{_INTEGER})|[⁻⁺]?[⁰¹²³⁴-⁹]+)"
)
_BEFORE_AN_ERROR = rf"(?:{_TIMES_TEN})?{_SPACE}(?P<sign>{PLUS_MINUS}|\+-){_SPACE}(?=\.?[0-9])"


@dataclass(frozen=True)
class _Cut:
    """A number as far as it has been read. Its `numeral` lacks the power of ten."""

    numeral: Numeral
    end: int
    power: str = ""
    is_exact: bool = False

    def scaled(self) -> Numeral:
        digits, error = self.numeral.digits, self.numeral.error_digits
        return replace(self.numeral, digits=digits + self.power, error_digits=error and error + self.power)


def read_number(text: str, start: int, names: Container[str], is_exponent: bool) -> Token:
    """Return the token at `start`: a NUMBER, an exact RATIO, or a MEASUREMENT written with ±.

    Digits may be grouped, as in `0.073 636`, except in an exponent without brackets.
    """
    if plain := match_at(_PLAIN, text, start):
        return Token(start, plain.end(), "NUMBER", plain[0])
    if repeating := match_at(_REPEATING, text, start):
        return _ratio(_repeated(repeating), start, repeating.end())
    cut = _number(text, start, names, is_exponent)
    if cut.numeral.is_plain and not is_exponent and (sign := match_at(_BEFORE_AN_ERROR, text, cut.end)):
        error = _number(text, sign.end(), names)
        if sign["sign"] != "+-" or _stands_alone(text[:start], text[sign.end("sign")], text[error.end :]):
            return _measurement(text, start, cut, sign, error)
    if cut.is_exact:
        return _ratio(Fraction(cut.scaled().value), start, cut.end)
    return _token(start, cut.end, "NUMBER", cut.scaled())


def read_scale(text: str, start: int) -> Token | None:
    """Return the power of ten that ends `(1.23 ± 0.04)e-5`."""
    if (found := match_at(_EXPONENT, text, start)) and found["letter"] in ("e", "E", "*^"):
        check_literal("1" + _power(found["power"]), start)
        return Token(start, found.end(), "SCALE", _power(found["power"])[1:])
    return None


def _token(start: int, end: int, kind: str, numeral: Numeral) -> Token:
    if numeral.error_digits is not None:
        check_literal(numeral.error_digits, start)
        if not numeral.error:
            raise MisreadError("the error of a measurement cannot be zero: leave it out", start)
    check_literal(numeral.digits, start)
    return Token(start, end, kind, str(numeral))


def _ratio(value: Fraction, start: int, end: int) -> Token:
    return Token(start, end, "NUMBER" if value.denominator == 1 else "RATIO", str(value))


def _repeated(found: re.Match[str]) -> Fraction:
    period, head = re.sub("[^0-9]", "", found["period"]), found["whole"] + found["fraction"]
    check_literal(head + period, found.start())
    return (int(head or 0) + Fraction(int(period), 10 ** len(period) - 1)) / 10 ** len(found["fraction"])


def _power(written: str) -> str:
    plain = unicodedata.normalize("NFKC", written).replace("−", "-")
    return "e" + re.sub("[^-+0-9]", "", plain)


def _number(text: str, start: int, names: Container[str], is_exponent: bool = False) -> _Cut:
    found = match_at(_UNGROUPED if is_exponent else _GROUPED, text, start)
    assert found is not None
    whole, fraction = (re.sub("[^0-9]", "", found[part] or "") for part in ("whole", "fraction"))
    if re.fullmatch(r"[1-9]\d{0,2}\{,\}\d{3}", found[0]):
        raise MisreadError(f"ambiguous: write {whole}{fraction} or {whole}.{fraction}", start)
    check_literal(whole + fraction, start)
    numeral, end = Numeral(f"{whole}.{fraction}" if fraction else whole), found.end()
    if precision := match_at(_PRECISION, text, end):
        numeral, end = _to_precision(numeral, precision), precision.end()
    elif fraction and (error := match_at(_ERROR, text, end)):
        numeral, end = _with_error(numeral, error[1]), error.end()
    elif fraction and (dots := match_at(_DOTS, text, end)):
        numeral, end = replace(numeral, is_truncated=True), dots.end()

    exponent = match_at(_EXPONENT, text, end)
    # Fortran's 1.5d-3 and Maxima's 1.5b-3 yield to a name.
    if exponent is None or (exponent["letter"] in "dDb" and (exponent["letter"] in names or not fraction)):
        return _Cut(numeral, end)
    letter, power, is_whole = exponent["letter"], _power(exponent["power"]), not found["point"]
    check_literal(numeral.digits + power, start)
    end = exponent.end()
    if fraction and numeral.is_plain and (dots := match_at(_DOTS, text, end)):
        numeral, end = replace(numeral, is_truncated=True), dots.end()
    return _Cut(numeral, end, power, is_exact=is_whole and letter == "*^" and not precision)


def _with_error(numeral: Numeral, units: str) -> Numeral:
    """Attach an uncertainty that is given in units of the last digit, as the 8 in `0.17390(8)`."""
    return replace(numeral, error_digits=f"{Decimal(f'{units}e{numeral.last_place}'):f}")


def _to_precision(numeral: Numeral, mark: re.Match[str]) -> Numeral:
    """Round to the digits that Mathematica's precision mark guarantees, with an error of 1 in the last."""
    wanted, value = int(mark["digits"] or _MACHINE_DIGITS), numeral.value
    if mark["marks"] == "``":  # places after the point, not significant digits
        wanted += value.adjusted() + 1
    if len(value.as_tuple().digits) <= wanted:
        return numeral
    if wanted < 1:
        raise MisreadError("this number has no significant digit", mark.start())
    kept = Context(prec=wanted).plus(value)
    return Numeral(f"{kept:f}", f"{Decimal(f'1e{kept.as_tuple().exponent}'):f}")


def _stands_alone(before: str, gap: str, after: str) -> bool:
    """Tell whether `0.5 +- 0.1` is the whole formula or a whole bracket. Only then does `+-` mean ±."""
    before, after = (re.sub(LAYOUT, "", part) for part in (before, after))
    opens = re.search(rf"(?:\A|[(\[{{,]|{EQUALS})[-+−]?\Z", before)
    closes = re.match(rf"(?:{_TIMES_TEN})?(?:\Z|[)\]}}.,;]|\\\}})", after)
    return gap.isspace() and bool(opens and closes)


def _measurement(text: str, start: int, value: _Cut, sign: re.Match[str], error: _Cut) -> Token:
    if not error.numeral.is_plain or (value.power and sign["power"]):
        raise MisreadError("write a measurement as 0.1739 ± 0.0002 or (1.23 ± 0.04)e-5", start)
    if sign["power"]:
        value = replace(value, power=_power(sign["power"]))
    if not error.power and (scale := match_at(_TIMES_TEN, text, error.end)):
        error = replace(error, power=_power(scale["power"]), end=scale.end())
    left, right = value.numeral, error.numeral
    may_share = left.last_place == right.last_place or right.value < 1 or "-" not in error.power
    if error.power and not value.power and may_share:
        readings = f"({left} ± {right}){error.power} or {left}e0 ± {error.scaled()}"
        raise MisreadError(f"ambiguous: write {readings}", sign.end())
    return _token(start, error.end, "MEASUREMENT", Numeral(value.scaled().digits, error.scaled().digits))
