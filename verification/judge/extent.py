"""How much a verdict shows: its scope, from the way in which the claim was judged, and its assumptions."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

import sympy

from verification.claims.claim import Claim
from verification.claims.region.positions import positions
from verification.judge.finding import Finding
from verification.quantities.quantity import Point

Scope = Literal["general", "instances", "restatement"]
SCOPES: dict[Scope, str] = {
    "general": "judged for all the positions or parameters that it speaks of, or about one fixed quantity",
    "instances": "judged on stated graphs or positions only",
    "restatement": "the derivation is built on this very formula, so agreement shows only that it was copied",
}

CROSS_CHECK = "cross-check"

_POSITION = "position"


def scope_of(claim: Claim, decisive: Finding | None, findings: Sequence[Finding] = ()) -> tuple[Scope, str]:
    """Return the scope and, in words, what limits it. A claim's own keys can narrow it, but never widen it.

    With no `decisive` finding, nothing is derived, and the scope is that of the claim as it is stated.
    """
    if claim.restates:
        return "restatement", claim.restates
    labels = {symbol: sympy.Symbol(quantity.label) for symbol, quantity in claim.quantities.items()}
    if labels and (claim.subject - claim.formula).xreplace(labels) == 0:
        return "restatement", "the two sides are the same expression"
    limits = [claim.instances] if claim.instances else []
    check = (
        claim.cross_check if any((f.route, f.outcome) == (CROSS_CHECK, "pass") for f in findings) else None
    )
    if check and check.kind in ("proof", "graph"):
        limits += [check.method] if check.kind == "graph" else []
        return ("instances", "; ".join(limits)) if limits else ("general", "")
    points: list[Point] = [] if decisive is None else list(positions(claim)) if claim.ranges else [{}]
    if points:
        limits += [
            name for quantity in claim.quantities.values() for name in quantity.examples.instances(points)
        ]
    if claim.ranges and not _is_exhaustive(claim):
        which = counted(claim, points) if points else "the stated ranges"
        limits.insert(0, f"{which}, drawn at random" if claim.drawn else which)
    if decisive and (limit := _limit_of_route(claim, decisive)):
        limits.append(limit)
    return ("instances", "; ".join(dict.fromkeys(limits))) if limits else ("general", "")


def assumptions_of(claim: Claim, is_derived: bool) -> dict[str, str]:
    """Return the meaning of each assumption: those that the claim states, and those of its derivations."""
    found = dict(claim.assumptions)
    for quantity in claim.quantities.values() if is_derived else ():
        found |= quantity.assumptions()
    return found


def counted(claim: Claim, points: Sequence[Point]) -> str:
    """Return "12 positions" or, if some symbols number other things, "78 cases (78 diagrams, 1 position)"."""
    nouns = {
        s: noun for quantity in claim.quantities.values() for s, noun in quantity.examples.numbering.items()
    }
    groups: dict[str, list[sympy.Symbol]] = defaultdict(list)
    for symbol in claim.symbols:
        groups[nouns.get(symbol, _POSITION)].append(symbol)
    counts = [
        so_many(len({tuple(point[symbol] for symbol in symbols) for point in points}), noun)
        for noun, symbols in groups.items()
    ]
    return counts[0] if len(counts) == 1 else f"{so_many(len(points), 'case')} ({', '.join(counts)})"


def so_many(count: int, noun: str) -> str:
    """The word before any "of" takes the plural, as in "2 pairs of nodes"."""
    head, of, tail = noun.partition(" of ")
    return f"{count} {head}{'' if count == 1 else 's'}{of}{tail}"


def _is_exhaustive(claim: Claim) -> bool:
    moving = [quantity for quantity in claim.quantities.values() if quantity.symbols]
    covered = {symbol for quantity in moving for symbol in quantity.symbols}
    is_whole = covered == set(claim.symbols) and not claim.drawn
    spans = [quantity.examples.all_values for quantity in moving]
    return is_whole and all(one is not None and one.items() <= claim.ranges.items() for one in spans)


def _limit_of_route(claim: Claim, decisive: Finding) -> str:
    if decisive.evidence == "statistical":
        return "random configurations in a finite box"
    if claim.order is not None:
        return "a few directions, by extrapolation" if decisive.evidence == "numerical" else ""
    has_no_closed_form = bool(claim.symbols) and not claim.ranges and decisive.derived is None
    return "the positions that were searched for a counterexample" if has_no_closed_form else ""
