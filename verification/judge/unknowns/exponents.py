"""An unknown exponent, as in A/r^eta. Quantities have whole degrees only, so few values can fit: try each."""

from collections.abc import Callable
from dataclasses import replace
from math import prod

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.formulas.algebra.scaling import degree
from verification.judge.finding import Finding
from verification.judge.growth import logarithms
from verification.judge.terms import split_by

#: The degrees that a term is given: from so many above 0, to one past the order or, with no order, to this.
_ABOVE, _LOWEST = 3, -16
#: The powers that are tried of a logarithm or of a ratio, which no degree fixes.
_POWERS = range(-4, 5)
_MOST_TRIALS = 250


def with_exponents(route: Callable[[Claim], Finding], claim: Claim, is_exact: bool) -> Finding:
    """Return the finding for the one value of each exponent that fits, or say that none or several do."""
    trials = {unknown: found for unknown in claim.unknowns if (found := _values(unknown, claim, is_exact))}
    if not trials:
        return route(claim)
    if prod(len(values) for values, _ in trials.values()) > _MOST_TRIALS:
        raise UndecidedError(f"there are too many unknown exponents to try: give a value for {[*trials][-1]}")
    unknown, (values, is_complete) = next(iter(trials.items()))
    findings, errors = {}, []
    for value in values:
        sides = {name: getattr(claim, name).xreplace({unknown: value}) for name in ("subject", "formula")}
        fixed = replace(claim, **sides, unknowns=tuple(one for one in claim.unknowns if one != unknown))
        try:
            findings[value] = with_exponents(route, fixed, is_exact)
        except UndecidedError as error:
            errors.append(error)
    if not findings:
        raise errors[0]
    return _chosen(unknown, findings, is_complete and not errors)


def _chosen(unknown: sympy.Symbol, findings: dict[sympy.Rational, Finding], is_complete: bool) -> Finding:
    standing = {value: one for value, one in findings.items() if one.outcome != "fail"}
    fitting = [value for value, one in standing.items() if one.outcome == "pass"]
    if len(fitting) > 1:
        reason = f"underdetermined: {' or '.join(f'{unknown} = {value}' for value in fitting)}"
        return replace(standing[fitting[0]], outcome="undecided", detail=reason, constants={}, notes=())
    if fitting and all(one.outcome == "pass" or one.is_refuted_as_tried for one in standing.values()):
        found = standing[fitting[0]]
        return replace(found, constants={**found.constants, unknown: fitting[0]})
    if standing:
        value, found = min(standing.items(), key=lambda item: (item[1].outcome == "pass", abs(item[0])))
        reason = found.detail if found.lacks_series else f"for {unknown} = {value}, {found.detail}"
        return replace(found, detail=reason)
    # The value that gets farthest is the one that was meant.
    value, found = min(findings.items(), key=lambda item: (_degree_reached(item[1]), abs(item[0])))
    if not is_complete:
        reason = f"none of the whole powers that were tried fits for {unknown}, but another might"
        return Finding(found.route, "undecided", "none", reason, is_refuted_as_tried=True)
    return replace(found, detail=f"no value of {unknown} fits; for {unknown} = {value}, {found.detail}")


def _degree_reached(finding: Finding) -> float:
    return finding.witness.degree or 0 if finding.witness else 0


def _values(unknown: sympy.Symbol, claim: Claim, is_exact: bool) -> tuple[list[sympy.Rational], bool] | None:
    """Return the values to try and whether no other can fit, if the unknown is an exponent of a position."""
    difference = sympy.Add(claim.subject, -claim.formula, evaluate=False).replace(
        sympy.exp, lambda inside: _as_power(inside, unknown)
    )
    powers = [
        one for one in difference.atoms(sympy.Pow) if one.exp.has(unknown) and one.base.has(*claim.symbols)
    ]
    if not powers:
        return None
    if not any(degree(power.base, claim.symbols) for power in powers):
        is_needed = is_exact or any(logarithms(power.base, claim) for power in powers)
        return ([*map(sympy.Integer, _POWERS)], False) if is_needed else None
    lowest = _LOWEST if claim.order is None else -claim.order - 2
    values: set[sympy.Rational] = set()
    is_complete = not claim.ranges and not any(power.base.has(*claim.quantities) for power in powers)
    for function, factor in split_by(difference, [unknown]).items():
        others = dict.fromkeys(set(claim.unknowns) - {unknown}, sympy.S.Zero)
        is_complete &= function.free_symbols.isdisjoint(others) and _is_a_product(function, unknown)
        at_1, at_2 = (
            degree(function.xreplace({**others, unknown: sympy.Integer(n)}), claim.symbols) for n in (1, 2)
        )
        at_0 = degree(factor, claim.symbols) + 2 * at_1 - at_2
        # A quantity in the factor falls by some degrees, which the power may have to make up.
        highest = _ABOVE - lowest if factor.has(*claim.quantities) else _ABOVE
        if at_1 != at_2:
            values |= {sympy.Rational((n - at_0) / (at_2 - at_1)) for n in range(lowest, highest + 1)}
    return (sorted(values), is_complete) if values else None


def _as_power(inside: sympy.Expr, unknown: sympy.Symbol) -> sympy.Expr:
    """Read exp(-eta log r) as a power of r."""
    logs = [factor for factor in sympy.Mul.make_args(inside) if isinstance(factor, sympy.log)]
    return (
        logs[0].args[0] ** (inside / logs[0]) if len(logs) == 1 and inside.has(unknown) else sympy.exp(inside)
    )


def _is_a_product(function: sympy.Expr, unknown: sympy.Symbol) -> bool:
    """Tell a product of powers with linear exponents, whose degree is then linear in the unknown."""
    pairs = [factor.as_base_exp() for factor in sympy.Mul.make_args(function)]
    return all(
        (base == unknown or not base.has(unknown)) and n.diff(unknown).is_Rational for base, n in pairs
    )
