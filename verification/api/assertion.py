"""An assertion for property-based tests: at these sites, the lattice agrees with a formula."""

from collections.abc import Mapping
from typing import Any

import sympy
from flint import acb, ctx

from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment
from sandpile_lcft.errors import InputError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import Sites, TreeLabel
from verification.api.selection import from_keys
from verification.api.writing import as_text
from verification.claims.claim import Claim
from verification.formulas.enclosure import enclose
from verification.judge.finding import Options
from verification.judge.sides import generic_parameters, typed_values
from verification.judge.verdict import judge
from verification.quantities.heights import KEYS
from verification.report.formats.text import explanation

_BITS = 256


def assert_agrees(
    sites: Sites,
    formula: Any,
    *,
    geometry: Any = "plane",
    correlator: bool = False,
    cumulant: bool = False,
    define: Mapping[str, Any] | None = None,
    relative: float | None = None,
) -> None:
    """Raise AssertionError unless the formula gives the probability, correlator or cumulant at integer sites.

    The formula may use the coordinates x1, y1, x2, ... and, for two sites, their distance r and angle phi.
    The far end of an arrow or an edge is u1, v1, and so on. Where sites have names, these are of their cells.
    It must hold exactly or, with `relative`, within that fraction of the lattice's value.

    >>> assert_agrees("1@0,0 1@30,40", "-P1^2 / (2 r^4)", correlator=True, relative=0.01)
    """
    __tracebackhide__ = True
    if relative is not None and not 0 < relative < 1:
        raise InputError(f"the relative tolerance must lie between 0 and 1, not {relative}")
    key = Moment.chosen(correlator=correlator, cumulant=cumulant).value
    space = parse_geometry(geometry)
    subject = KEYS[key](sites, space.name)
    if subject.symbols:
        raise InputError("assert_agrees takes integer positions: for symbols, use verification.check")
    definitions: dict[str, str] = {}
    for index, (label, site) in enumerate(subject.sites if space.naming.has_cells else (), start=1):
        ends = [site, label.end(site)] if isinstance(label, TreeLabel) and label.step else [site]
        axes = (n for end in ends for n in space.naming.cell_of(end)[:2])
        definitions |= {f"{axis}{index}": str(n) for axis, n in zip("xyuv", axes, strict=False)}
    definitions |= {name: as_text(text) for name, text in (define or {}).items()}
    keys = {"formula": as_text(formula), "geometry": space.name, "define": definitions, key: subject.sites}
    (claim,) = from_keys(keys).claims
    if relative is None:
        with LOCK:
            result = judge(claim, Options())
        if not result:
            raise AssertionError(explanation(result))
        return
    with LOCK, ctx.workprec(_BITS):
        derived, claimed = _sides(claim, 0)
        if claimed.is_finite() and not acb(claimed).overlaps(acb(_sides(claim, 1)[1])):
            raise AssertionError(f"{subject.label} is a number, but the formula depends on G00")
        if not abs(derived - claimed) <= relative * abs(derived):
            command = subject.command({})
            raise AssertionError(
                f"{subject.label} is {derived.str(12, radius=False)}, but the formula gives "
                f"{claimed.str(12, radius=False)}: not within {relative:g} of it"
                + (f"\nreproduce with: {command}" if command else "")
            )


def _sides(claim: Claim, variant: int) -> tuple[Any, Any]:
    """Return balls for the two sides, from the digits that `prob` gives, and for one choice of G00."""
    values: dict[sympy.Symbol, Any] = {**typed_values(claim.decimals), **generic_parameters(claim, variant)}
    balls = {symbol: quantity.digits(values, _BITS)[0] for symbol, quantity in claim.quantities.items()}
    return enclose(claim.subject, values | balls, _BITS), enclose(claim.formula, values | balls, _BITS)
