"""What the judge says in the language of claim files, reworded as prose in a paper's notation."""

import re

from lattice.domains.table import FAMILIES, NAMED_GEOMETRIES, parse_geometry
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import SINK
from verification.claims.claim import Statement
from verification.report.formats import outline
from verification.report.formats.latex import GREEK, name_in_latex, pieces
from verification.report.formats.notation import Notation
from verification.report.formats.prose import spans

_SITES = r"\w+@[-+*\w,]*\w(?: \w+@[-+*\w,]*\w)*"
_GEOMETRY = "|".join([*NAMED_GEOMETRIES, *(family.pattern for family in FAMILIES)])
_AT_SITES = re.compile(rf"(probability|correlator|cft|dissipative)\(({_SITES})(?:; ({_GEOMETRY}))?\)")
_OBJECT = re.compile(r"theory\((.*)\)")
_FIELDS = re.compile(r"\b(?:T|psi|phi|rho|rhobar|omega)(?: (?:psi|phi|rho|rhobar|omega)\b)+")
_CODE = re.compile(
    rf"(?P<probability>the probability of )?(?P<sites>{_SITES})(?P<at> at \w = \d+)?"
    rf" on (?:the )?(?P<geometry>{_GEOMETRY})"
    r"|(?P<power>(?:log\(\w\)/)?\b[a-z]\^-?\d+)"
    r"|(?<![\w-])(?P<name>[A-Za-z]\w*)(?:@(?P<place>\w+)|(?P<arguments>\([^()]*\)))?(?![\w-])"
)
_SHARED_GEOMETRY = re.compile(rf"({_SITES})(?= and of {_SITES}( on (?:{_GEOMETRY})))")
_SYMBOL = re.compile(rf"({GREEK.pattern})(bar)?\d*|[a-z](bar\d*|\d+)")


def quantity(text: str, notation: Notation) -> str | None:
    r"""Return a quantity at sites, or an object of the theory, as prose; or None if it is neither.

    >>> print(quantity("correlator(2@0,y; uhp-open)", Notation({})))
    $\sigma_{2}^{\mathrm{op}}(0, y)$
    """
    if found := _AT_SITES.fullmatch(text):
        return f"${_at_sites(found[1], found[2], found[3] or 'plane')}$"
    if found := _OBJECT.fullmatch(text):
        label = _FIELDS.sub(lambda run: f"${_correlator([*map(_field, run[0].split())])}$", found[1])
        return f"In the conformal theory: {reworded(label, notation)}"
    return None


def reach(statement: Statement, notation: Notation) -> str:
    """Say where a claim holds. A formal expression of the theory has no region, so name its symbols."""
    bounds = statement.region.split(", ")
    if _OBJECT.fullmatch(statement.quantity) and all(bound.endswith(" > 0") for bound in bounds):
        symbols = (notation.applied(name_in_latex(bound.removesuffix(" > 0"))) for bound in bounds)
        return "as an expression in " + ", ".join(f"${symbol}$" for symbol in symbols)
    return reworded(outline.reach(statement), notation)


def reworded(sentence: str, notation: Notation) -> str:
    r"""Typeset the sites, powers and names in a sentence. Its math, between dollars, stays.

    >>> print(reworded("the r^-4 term at x1 = 2", Notation({})))
    the $r^{- 4}$ term at $x_{1}$ = 2
    """
    sentence = _SHARED_GEOMETRY.sub(r"\1\2", sentence)
    return "".join(
        f"${part}$" if is_math else _CODE.sub(lambda code: _typeset(code, notation), part)
        for part, is_math in spans(sentence)
    )


def _typeset(code: re.Match[str], notation: Notation) -> str:
    if code["sites"]:
        kind = "probability" if code["probability"] else "correlator"
        return f"${_at_sites(kind, code['sites'], code['geometry'])}${code['at'] or ''}"
    if (name := code["name"]) and not _SYMBOL.fullmatch(name):
        may_be_a_word = name.isalpha() and not code["arguments"]
        if may_be_a_word or name not in notation:
            return code[0]
    latex = _latex(f"{code['name']}({code['place']})" if code["place"] else code[0])
    return f"${notation.applied(latex)}$" if latex else code[0]


def _at_sites(kind: str, sites: str, geometry: str) -> str:
    labels, places = zip(*(site.split("@") for site in sites.split()), strict=True)
    points = [", ".join(map(_latex, place.split(","))) for place in places]
    tag = _tag(geometry)
    above, below = (f"^{{{tag}}}", f"_{{{tag}}}") if tag else ("", "")
    if kind in ("probability", "correlator"):
        letter = r"\sigma" if kind == "correlator" else r"\mathbb{P}"
        heights = ",".join(label for label in labels if label != SINK)
        own, sinks = (
            r";\, ".join(p for label, p in zip(labels, points, strict=True) if (label == SINK) == is_sink)
            for is_sink in (False, True)
        )
        arguments = rf"{own} \mid \omega \text{{ at }} {sinks}" if sinks else own
        return f"{letter}_{{{heights}}}{above}({arguments})"
    fields = [f"{_field(label)}({point})" for label, point in zip(labels, points, strict=True)]
    if SINK not in labels and not parse_geometry(geometry).is_open:
        fields.append(r"\omega(\infty)")
    side = r"^{\mathrm{lattice}}" if kind == "dissipative" else ""
    return f"{_correlator(fields)}{side}{below}"


def _tag(geometry: str) -> str:
    try:
        return parse_geometry(geometry).latex(_latex)
    except InputError:  # prose may speak of one that does not exist
        return rf"\text{{{geometry}}}"


def _correlator(fields: list[str]) -> str:
    return r"\langle " + r"\, ".join(fields) + r"\rangle"


def _field(label: str) -> str:
    return f"h_{label}" if label.isdigit() else name_in_latex(label).replace(r"\varphi", r"\phi")


def _latex(formula: str) -> str:
    return " ".join(pieces(formula))
