"""Setting a second route against the exact one."""

from collections.abc import Callable
from dataclasses import replace

from verification.claims.claim import Claim
from verification.errors import InputError, UndecidedError
from verification.judge.finding import Finding, Options
from verification.judge.sides import with_constants

#: The finding that decides, and those of all the routes that ran.
Weighed = tuple[Finding, list[Finding]]


def confirmed(
    claim: Claim, exact: Finding, second_route: Callable[[Claim], Finding | None], options: Options
) -> Weighed:
    """The exact finding decides, unless the second route contradicts it."""
    is_settled = exact.outcome != "undecided" and all(symbol in exact.constants for symbol in claim.constants)
    is_wanted = is_settled and not options.brief
    second = second_route(with_constants(claim, exact.constants)) if is_wanted else None
    if second is None:
        return exact, [exact]
    if exact.outcome == "fail" and second.outcome == "pass" and exact.missing is not None:
        # The gap is not zero where this route looks, so if both forms pass it is too coarse to tell.
        mended = with_constants(replace(claim, formula=claim.formula + exact.missing), exact.constants)
        if (again := second_route(mended)) and again.outcome == "pass":
            detail = f"the difference is below its tolerance, for the derived form fits too: {again.detail}"
            second = replace(second, outcome="undecided", detail=detail)
    if {exact.outcome, second.outcome} == {"pass", "fail"}:
        return disagreement(exact, second), [exact, second]
    return exact, [exact, second]


def disagreement(exact: Finding, second: Finding) -> Finding:
    return Finding(
        exact.route, "undecided", "none", f"the routes disagree: {exact.detail}, but {second.detail}"
    )


def attempt(route: str, work: Callable[[], Finding]) -> Finding:
    try:
        return work()
    except (UndecidedError, InputError) as error:
        return Finding(route, "undecided", "none", str(error))
