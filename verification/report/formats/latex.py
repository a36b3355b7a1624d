"""Formulas in LaTeX, with their terms in the order written, in pieces between which a line may break."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache

from sandpile_lcft.errors import InputError
from verification.formulas.reading.grammar import syntax_of
from verification.formulas.reading.syntax import Call, Dots, Name, Node, Number, Power, Product, Sum, show
from verification.report.formats.width import ROOM, width

#: A longer formula stays plain text: nobody reads it, and typesetting it is slow.
MAX_TYPESET = 2500
#: A sum with more characters than this is opened, so that a line may break inside it.
_LONG = 44

GREEK = re.compile(
    "alpha|beta|[gG]amma|[dD]elta|epsilon|zeta|eta|[tT]heta|kappa|[lL]ambda|mu|nu|xi|[pP]i|rho|[sS]igma|tau"
    "|[pP]hi|chi|[pP]si|[oO]mega"
)
_SPECIAL = {"EulerGamma": r"\gamma", "I": r"\mathrm{i}", "phi": r"\varphi"}
_SPECIAL["varphi"] = _SPECIAL["phi"]
_ENCLOSING = {
    "sqrt": (r"\sqrt{", "}"),
    "conjugate": (r"\overline{", "}"),
    **dict.fromkeys(("abs", "Abs"), (r"\left|", r"\right|")),
}
_OPERATORS = ("log", "exp", "cos", "sin", "tan", "cot", "sec", "csc", "arg", "cosh", "sinh", "tanh")


@lru_cache(maxsize=2048)
def pieces(text: str) -> tuple[str, ...]:
    r"""Return the pieces of a formula in plain notation, or none if it is no formula, or too long.

    >>> print(*pieces("-P1^2/(2*r^4) + O(r^(-6))"), sep="\n")
    - \frac{P_{1}^{2}}{2 \, r^{4}}
    + O\left(r^{- 6}\right)
    """
    if len(text) > MAX_TYPESET or re.search(r"\w \w", text):  # words, as in the name of an object
        return ()
    try:
        return tuple(_pieces(syntax_of(text)))
    except InputError:
        return ()


def marked_pieces(text: str, unlike: str | None) -> list[tuple[str, bool]]:
    """Return the pieces, and for each whether the other formula, if there is one, lacks it."""
    own = pieces(text)
    if not unlike:
        return [(piece, False) for piece in own]
    blocks = SequenceMatcher(None, own, pieces(unlike), autojunk=False).get_matching_blocks()
    shared = {index for start, _, size in blocks for index in range(start, start + size)}
    return [(piece, index not in shared) for index, piece in enumerate(own)]


def _pieces(node: Node) -> list[str]:
    if isinstance(node, Product):
        return _product_pieces(node)
    if not isinstance(node, Sum):
        return _factor_pieces(node)
    found = []
    for index, (sign, term) in enumerate(node.terms):
        first, *rest = _factor_pieces(term) if isinstance(term, Sum) else _pieces(term)
        plus = "+ " if index else ""
        found += [("- " if sign < 0 else plus) + first, *rest]
    return found


def _factor_pieces(node: Node) -> list[str]:
    """Open a long sum, and whatever else is too wide for a line."""
    whole = _factor(node)
    if _fits(whole) and not (isinstance(node, Sum) and _is_long(node)):
        return [whole]
    match node:
        case Sum() | Product():
            return _opened(_pieces(node))
        case Power() if not isinstance(node.base, Name | Number):
            return _opened(_pieces(node.base), after=f"^{{{_latex(node.exponent)}}}")
        case Call(function="sqrt", arguments=(argument,)):
            return _opened(_pieces(argument), after="^{1/2}")
        case Call(function=name, arguments=(argument,)) if name in _OPERATORS:
            return _opened(_pieces(argument), before=f"\\{name}")
        case Call(function="abs" | "Abs", arguments=(argument,)):
            return _opened(_pieces(argument), before=r"\mathrm{abs}")
    return [whole]


def _opened(parts: list[str], before: str = "", after: str = "") -> list[str]:
    """Put the pieces in brackets that need not stand on one line."""
    parts = [rf"{before}\Big[{parts[0]}", *parts[1:]]
    return [*parts[:-1], rf"{parts[-1]}\Big]{after}"]


def _product_pieces(node: Product) -> list[str]:
    """Take long sums, and long functions if there are several, out of the numerator, to follow the rest."""
    factors = [*_flattened(node)]
    above = [factor for power, factor in factors if power > 0 and _is_long(factor)]
    kinds = (Sum, Call) if sum(isinstance(factor, Call) for factor in above) > 1 else (Sum,)
    long = [factor for factor in above if isinstance(factor, kinds)]
    if long:
        short = _fraction(item for item in factors if item[0] < 0 or item[1] not in long)
    elif _is_long(node) or not _fits(_latex(node)):
        short = _joined_to_numbers(_fractions(node.factors))
    else:
        return [_latex(node)]
    if not all(map(_fits, short)):
        return _unstacked(factors)
    return [*short, *(piece for factor in long for piece in _factor_pieces(factor))]


def _unstacked(factors: list[tuple[int, Node]]) -> list[str]:
    """Write a fraction that is too wide as a b / [c d]. Only its numbers and names stay stacked."""
    factors = [
        (power * inner, part)
        for power, factor in factors
        for inner, part in (_flattened(factor) if isinstance(factor, Product) else [(1, factor)])
    ]
    simple = [item for item in factors if _is_simple(item[1])]
    if not _fits(stacked := " ".join(_fraction(simple))):
        simple, stacked = [], ""
    above, below = (
        [
            _factor_pieces(factor)
            for power, factor in factors
            if power == side and (power, factor) not in simple
        ]
        for side in (1, -1)
    )
    parts = _in_a_row([[stacked], *above] if stacked else above) or ["1"]
    if not below:
        return parts
    first, *rest = _opened(_in_a_row(below)) if below[1:] else below[0]
    return [*parts, rf"\Big/ {first}", *rest]


def _in_a_row(factors: list[list[str]]) -> list[str]:
    firsts = _multiplied([parts[0] for parts in factors])
    return [piece for first, parts in zip(firsts, factors, strict=True) for piece in (first, *parts[1:])]


def _fraction(factors: Iterable[tuple[int, Node]]) -> list[str]:
    return _fractions(sorted((item for item in factors if show(item[1]) != "1"), key=lambda item: -item[0]))


def _is_simple(node: Node) -> bool:
    return isinstance(node.base if isinstance(node, Power) else node, Name | Number)


def _fits(latex: str) -> bool:
    return width(latex) <= ROOM


def _joined_to_numbers(parts: list[str]) -> list[str]:
    """Leave no coefficient alone at the end of a line."""
    return [" ".join(parts[:2]), *parts[2:]] if parts[0].isdigit() else parts


def _flattened(node: Product) -> Iterator[tuple[int, Node]]:
    for power, factor in node.factors:
        yield from _flattened(factor) if power > 0 and isinstance(factor, Product) else [(power, factor)]


def _is_long(node: Node) -> bool:
    return len(show(node)) > _LONG


def _fractions(factors: Sequence[tuple[int, Node]]) -> list[str]:
    """Return the factors up to the last divisor as one fraction, and then the others."""
    end = max((index + 1 for index, (power, _) in enumerate(factors) if power < 0), default=0)
    parts = [_factor(factor) for _, factor in factors[end:]]
    if end:
        above, below = ([factor for power, factor in factors[:end] if power == side] for side in (1, -1))
        parts.insert(0, rf"\frac{{{_run(above)}}}{{{_run(below)}}}")
    return _multiplied(parts)


def _run(factors: Sequence[Node]) -> str:
    if len(factors) == 1:
        return _latex(factors[0])
    return " ".join(_multiplied([*map(_factor, factors)])) or "1"


def _multiplied(parts: Sequence[str]) -> list[str]:
    """A dot keeps a number from joining the factor before it, as 2 3 or 2 ½ would."""
    dotted = re.compile(r"[\d.]|\\frac\{\d+\}")
    return [*parts[:1], *((r"\cdot " if dotted.match(part) else r"\, ") + part for part in parts[1:])]


def _factor(node: Node) -> str:
    return _bracketed(_latex(node)) if isinstance(node, Sum) else _latex(node)


def _bracketed(latex: str) -> str:
    return rf"\left({latex}\right)"


def _latex(node: Node) -> str:
    match node:
        case Number():
            return _number(node.digits)
        case Name():
            return name_in_latex(node.name)
        case Dots():
            return r"\ldots"
        case Call():
            arguments = ", ".join(map(_latex, node.arguments))
            if node.function in _ENCLOSING:
                return arguments.join(_ENCLOSING[node.function])
            name = "\\" + node.function if node.function in _OPERATORS else name_in_latex(node.function)
            return name + _bracketed(arguments)
        case Power():
            base = _latex(node.base)
            is_plain = isinstance(node.base, Name | Call) or base.isdigit()
            return f"{base if is_plain else _bracketed(base)}^{{{_latex(node.exponent)}}}"
        case Product():
            return " ".join(_fractions(node.factors))
        case Sum():
            signed = (("- " if sign < 0 else "+ ") + _factor(term) for sign, term in node.terms)
            return " ".join(signed).removeprefix("+ ")


def _number(digits: str) -> str:
    latex = re.sub(r"[eE]\+?(\S*)", r" \\cdot 10^{\1}", digits).replace("...", r"\ldots")
    return _bracketed(latex.replace("±", r"\pm")) if "±" in latex else latex


def name_in_latex(name: str) -> str:
    if name in _SPECIAL:
        return _SPECIAL[name]
    parts = re.fullmatch(rf"({GREEK.pattern}|[A-Za-z])(bar)?(?:_?(\d+)|_([A-Za-z\d]+))?", name)
    if parts is None:
        return r"\mathrm{" + name.replace("_", r"\_").replace("'", "′") + "}"
    stem, bar, digits, word = parts.groups()
    stem = stem if len(stem) == 1 else "\\" + stem
    index = digits or (word and rf"\mathrm{{{word}}}")
    return (rf"\bar{{{stem}}}" if bar else stem) + (f"_{{{index}}}" if index else "")
