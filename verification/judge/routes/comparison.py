"""Comparing what is claimed with what is derived, term by term or position by position, exactly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import ceil

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.positions import describe
from verification.formulas.algebra.normal_form import decide, tidy, vanishing_equations
from verification.formulas.reading.literals import DecimalLiteral
from verification.judge import decimals
from verification.judge.finding import ONLY_THE_FORM, Evidence, Finding, Witness
from verification.judge.sides import is_undefined, typed_values
from verification.judge.unknowns import equations as constants
from verification.quantities.quantity import Point


@dataclass(frozen=True)
class Pair:
    """Two expressions that the claim makes equal: the terms of a degree, or the values at a position."""

    derived: sympy.Expr
    claimed: sympy.Expr
    degree: int | Fraction | None = None
    position: Point = field(default_factory=dict)
    #: What must vanish, if the two may differ by what an O(...) allows.
    excess: sympy.Expr | None = None
    #: If the two are for even or odd positions only: which, in words.
    parity: str = ""

    @cached_property
    def difference(self) -> sympy.Expr:
        if self.excess is not None:
            return self.excess
        is_same = self.derived == self.claimed and not is_undefined(self.derived)
        return sympy.S.Zero if is_same else self.derived - self.claimed

    def with_values(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "Pair":
        if not values:
            return self
        excess = None if self.excess is None else self.excess.xreplace(values)
        return replace(
            self, derived=self.derived.xreplace(values), claimed=self.claimed.xreplace(values), excess=excess
        )

    @property
    def place(self) -> str:
        if self.degree is not None:
            return f" at degree {self.degree}{self.parity}"
        return f" at {describe(self.position)}" if self.position else self.parity


@dataclass(frozen=True)
class Comparison:
    """`claim` has its quantities as symbols; `agreement` is the route's sentence for a pass."""

    claim: Claim
    route: str
    agreement: str
    pairs: Sequence[Pair]
    #: Whether a failure comes with its witness, which takes time to write.
    is_witnessed: bool = True

    def finding(self) -> Finding:
        """Take rounded decimals as exact first; if that fails, as anything that they allow."""
        typed = typed_values(self.claim.decimals)
        if any(decimal.error is not None or decimal.is_truncated for decimal in self.claim.decimals):
            return self._with_constants()
        pairs = [pair.with_values(typed) for pair in self.pairs]
        literal = replace(self, claim=replace(self.claim, decimals=()), pairs=pairs)._with_constants()
        literal = replace(literal, constants={**typed, **literal.constants})
        return self._with_constants() if typed and literal.outcome == "fail" else literal

    @property
    def _far(self) -> bool:
        return self.claim.order is not None

    def _with_constants(self) -> Finding:
        claim = self.claim
        variables = claim.constants
        if not variables:
            return self._at({})
        equations: dict[sympy.Expr, Pair] = {}
        for pair in self.pairs:
            difference = pair.difference
            if is_undefined(difference) or not difference.has(*variables):
                if (finding := replace(self, pairs=[pair])._at({})).outcome == "fail":
                    return finding
                continue
            new = vanishing_equations(difference, variables, claim.symbols, claim.conditions, far=self._far)
            new = [part for one in new for part in constants.in_real_parts(one, claim.decimals)]
            equations = {**dict.fromkeys(new, pair), **equations}
            if constants.is_inconsistent([*equations], variables):
                names = ", ".join(map(str, claim.unknowns)) or "the decimals"
                why = ": each is one number for all positions" if pair.position and not claim.unknowns else ""
                return self._refuted(pair, f"no values of {names} fit{pair.place}{why}")
        solutions = constants.solve([*equations], claim.unknowns, claim.decimals)
        fitting = self._allowed(solutions)
        loose = constants.loose_decimals([*equations], variables, claim.decimals)
        if not fitting and loose:
            shared = constants.sharing_the_slack([*equations], claim.unknowns, claim.decimals, loose)
            fitting = next(filter(None, map(self._allowed, shared)), [])
        if not fitting:
            return self._wrong_digits(equations, solutions, loose)
        if len(fitting) > 1 or any(value.has(*variables) for value in fitting[0].values()):
            cases = ("; ".join(_equation(u, values[u]) for u in claim.unknowns) for values in fitting)
            return Finding(self.route, "undecided", "exact", f"underdetermined: {' or '.join(cases)}")
        return self._fitted(fitting[0], len(equations), loose)

    def _allowed(self, solutions: list[constants.Values]) -> list[constants.Values]:
        return [s for s in solutions if all(decimals.allows(d, s[d.symbol]) for d in self.claim.decimals)]

    def _fitted(self, values: constants.Values, equations: int, loose: Sequence[DecimalLiteral]) -> Finding:
        claim, finding = self.claim, self._at(values)
        if finding.outcome != "pass":
            raise UndecidedError("the values that solve the equations do not survive being put back")
        notes = [
            decimals.accepted(d, values[d.symbol])
            for d in claim.decimals
            if d not in loose and (values[d.symbol] != d.value or d.error is not None)
        ]
        if loose:
            notes.append(
                f"not fixed by the claim, so only judged together: {', '.join(d.text for d in loose)}"
            )
        others = [p for p in self.pairs if not p.difference.has(*values) and p.derived != 0]
        if claim.unknowns and equations <= len(claim.unknowns) and not others:
            notes.append(ONLY_THE_FORM)
        evidence: Evidence = "enclosure" if claim.decimals else "exact"
        detail = (
            f"{finding.detail}, {decimals.agreement(claim.decimals)}" if claim.decimals else finding.detail
        )
        return replace(finding, detail=detail, evidence=evidence, constants=values, notes=tuple(notes))

    def _wrong_digits(
        self,
        equations: dict[sympy.Expr, Pair],
        solutions: list[constants.Values],
        loose: Sequence[DecimalLiteral],
    ) -> Finding:
        for decimal in self.claim.decimals:
            # Only a decimal that the equations fix can be blamed by itself.
            is_fixed = constants.is_inconsistent(
                [*equations, decimal.symbol - decimal.value], self.claim.constants
            )
            if (
                is_fixed
                and decimal not in loose
                and not any(decimals.allows(decimal, s[decimal.symbol]) for s in solutions)
            ):
                pair = next(pair for equation, pair in equations.items() if equation.has(decimal.symbol))
                values = [solution[decimal.symbol] for solution in solutions]
                value = next((one for one in values if one.is_positive), values[0])
                reason = decimals.rejected(decimal, value) + pair.place
                return replace(self._refuted(pair, reason), evidence="enclosure")
        for equation, pair in equations.items():
            if decimals.excludes(equation, self.claim.decimals):
                reason = f"no numbers that the decimals allow fit{pair.place}"
                return replace(self._refuted(pair, reason), evidence="enclosure")
        raise UndecidedError("the decimals cannot be judged together: write some of them as fractions")

    def _at(self, values: constants.Values) -> Finding:
        doubts = []
        for pair in self.pairs:
            difference = pair.difference.xreplace(values)
            if is_undefined(difference):
                return self._refuted(pair, f"the formula is undefined{pair.place}")
            decision = decide(difference, self.claim.symbols, self.claim.conditions, far=self._far)
            if decision.is_zero is False:
                return self._refuted(pair, f"the two sides differ{pair.place}")
            if decision.is_zero is None:
                doubts.append(f"{decision.reason}{pair.place}")
        if doubts:
            return Finding(self.route, "undecided", "exact", doubts[0])
        return Finding(self.route, "pass", "exact", self.agreement)

    def _refuted(self, pair: Pair, reason: str) -> Finding:
        if not self.is_witnessed:
            return Finding(self.route, "fail", "exact", reason)
        claim, quantity = self.claim, self.claim.sole_quantity
        typed = typed_values(claim.decimals)
        derived, claimed = pair.derived.xreplace(typed), pair.claimed.xreplace(typed)
        command = None
        if quantity and (pair.degree is not None or quantity.symbols <= pair.position.keys()):
            command = quantity.command(
                pair.position, None if pair.degree is None else max(ceil(-pair.degree), 0)
            )
        witness = Witness(
            self._shown(claimed),
            self._shown(derived),
            self._shown(derived - claimed),
            degree=float(pair.degree) if isinstance(pair.degree, Fraction) else pair.degree,
            position={symbol.name: str(value) for symbol, value in pair.position.items()},
            command=command,
        )
        return Finding(self.route, "fail", "exact", reason, witness=witness)

    def _shown(self, expression: sympy.Expr) -> str:
        if is_undefined(expression):
            return "undefined"
        tidied = tidy(expression, self.claim.symbols, self.claim.conditions, far=self._far)
        return decimals.shown(tidied, self.claim.decimals)


def _equation(unknown: sympy.Symbol, value: sympy.Expr) -> str:
    return f"{unknown} is free" if value == unknown else f"{unknown} = {value}"
