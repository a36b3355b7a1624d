"""The routes, in the order in which they run: when each applies, and whether it may pass or refute."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.judge.extent import CROSS_CHECK
from verification.judge.extrapolation import route as extrapolation
from verification.judge.finding import Finding, Options
from verification.judge.routes import digits, exponential, identity, second, series
from verification.judge.sampling import route as sampling
from verification.judge.sides import keeps_divergence, with_constants
from verification.judge.unknowns.solving import solved_exactly, solved_numerically


@dataclass(frozen=True)
class Case:
    """One part of a claim, with what the earlier routes have found."""

    claim: Claim
    options: Options
    found: list[Finding] = field(default_factory=list)

    @property
    def exact(self) -> Finding | None:
        """The finding of the series or of the identity."""
        return next((one for one in self.found if one.route in (series.ROUTE, identity.ROUTE)), None)

    @property
    def is_open(self) -> bool:
        return all(one.outcome == "undecided" for one in self.found)


@dataclass(frozen=True)
class Route:
    name: str
    applies: Callable[[Case], bool]
    #: It returns None if it turns out to have no way to these quantities.
    run: Callable[[Case], Finding | None]
    may_pass: bool = False
    may_refute: bool = False
    #: Whether its error is too large, always, for its pass to stand against a refutation.
    is_coarse: bool = False


def _is_sampled(case: Case) -> bool:
    return case.claim.samples is not None and sampling.is_needed(case.claim)


def _wants_samples(case: Case) -> bool:
    claim = case.claim
    return (
        case.is_open
        and claim.samples is None
        and sampling.is_needed(claim)
        and not sampling.has_series(claim)
    )


def _settles_exponentially(case: Case) -> bool:
    return case.claim.order is not None and exponential.is_needed(case.claim)


def _has_an_order(case: Case) -> bool:
    is_sampled_alone = _is_sampled(case) and not sampling.has_series(case.claim)
    return case.claim.order is not None and not _settles_exponentially(case) and not is_sampled_alone


def _has_far_values(case: Case) -> bool:
    return _has_an_order(case) and not sampling.is_needed(case.claim)


def _lacks_a_series(case: Case) -> bool:
    return _has_far_values(case) and case.exact is not None and case.exact.lacks_series


def _was_not_expanded(case: Case) -> bool:
    exact = case.exact
    return _has_far_values(case) and exact is not None and exact.evidence == "none" and not exact.lacks_series


def _is_an_identity(case: Case) -> bool:
    return case.claim.order is None and not _is_sampled(case)


def _has_only_digits(case: Case) -> bool:
    claim = case.claim
    is_finite = bool(claim.ranges) or not claim.symbols
    return _is_an_identity(case) and case.is_open and is_finite and not claim.unknowns


def _awaits_a_second_route(case: Case) -> bool:
    exact = case.exact
    is_settled = exact is not None and exact.outcome != "undecided" and case.found == [exact]
    return is_settled and exact is not None and all(one in exact.constants for one in case.claim.constants)


def _is_settled_by_series(case: Case) -> bool:
    return _has_far_values(case) and _awaits_a_second_route(case)


def _is_settled_identity(case: Case) -> bool:
    return _is_an_identity(case) and _awaits_a_second_route(case)


def _second(route: Callable[[Claim, Case], Finding | None]) -> Callable[[Case], Finding | None]:
    """Run a route beside the exact one, on the constants found. It is coarse if the derived form fits too."""

    def run(case: Case) -> Finding | None:
        claim, exact = case.claim, case.exact
        assert exact is not None
        found = route(with_constants(claim, exact.constants), case)
        if found and found.outcome == "pass" and exact.outcome == "fail" and exact.missing is not None:
            mended = with_constants(replace(claim, formula=claim.formula + exact.missing), exact.constants)
            again = route(mended, case)
            return replace(found, is_coarse=again is not None and again.outcome == "pass")
        return found

    return run


def _extrapolated_again(claim: Claim, case: Case) -> Finding:
    exact = case.exact
    assert exact is not None
    assert exact.order is not None
    gap: sympy.Expr | None = exact.missing if exact.outcome == "fail" and not case.claim.constants else None
    return extrapolation.confirm(claim, exact.order, case.options, gap)


def _samples(case: Case) -> Finding:
    return sampling.compare_samples(case.claim, case.options)


def _extrapolated(case: Case) -> Finding:
    return _for_any_origin(solved_numerically(extrapolation.decide, case.claim, case.options), case.claim)


def _by_digits(case: Case) -> Finding:
    return _for_any_origin(digits.compare_digits(case.claim), case.claim)


def _for_any_origin(finding: Finding, claim: Claim) -> Finding:
    """Numbers are compared for one value of G00, which speaks for all only if G00 cancels."""
    # Each direction has a G00 of its own, which an unknown would have to follow.
    is_doubtful = finding.outcome == "pass" or (finding.outcome == "fail" and bool(claim.unknowns))
    if is_doubtful and keeps_divergence(claim):
        raise UndecidedError(
            "numbers compare the sides for one value of the divergent G00, but it does not cancel"
        )
    return finding


SECOND_ROUTES = (
    Route(CROSS_CHECK, _is_settled_identity, _second(lambda claim, _: second.cross_check(claim))),
    Route(second.QUADRATURE, _is_settled_identity, _second(lambda claim, _: second.estimate_again(claim))),
    Route(
        second.REDERIVATION,
        _is_settled_identity,
        _second(lambda claim, case: second.compare_again(claim, case.options)),
    ),
)

ROUTES = (
    Route(sampling.ROUTE, _is_sampled, _samples, may_pass=True, may_refute=True, is_coarse=True),
    Route(
        series.ROUTE,
        _settles_exponentially,
        lambda case: exponential.refute_powers(case.claim),
        may_refute=True,
    ),
    Route(
        series.ROUTE,
        _has_an_order,
        lambda case: solved_exactly(series.compare_series, case.claim, case.options),
        may_pass=True,
        may_refute=True,
    ),
    Route(extrapolation.ROUTE, _is_settled_by_series, _second(_extrapolated_again)),
    Route(extrapolation.ROUTE, _lacks_a_series, _extrapolated, may_pass=True, may_refute=True),
    # The quantities have a series, so an exact verdict is to be had by writing the formula more plainly.
    Route(extrapolation.ROUTE, _was_not_expanded, _extrapolated, may_refute=True),
    Route(
        identity.ROUTE,
        _is_an_identity,
        lambda case: solved_exactly(identity.compare_exactly, case.claim, case.options),
        may_pass=True,
        may_refute=True,
    ),
    *SECOND_ROUTES,
    Route(
        digits.ROUTE,
        _has_only_digits,
        _by_digits,
        may_pass=True,
        may_refute=True,
    ),
    # With no samples it only says how to ask for them.
    Route(sampling.ROUTE, _wants_samples, _samples),
)
