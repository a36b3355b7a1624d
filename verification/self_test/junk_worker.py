"""Judging a claim in a process whose lattice or theory is junk. No true verdict may ever run there."""

import sys
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Literal

import sympy

from verification.claims.claim import Claim
from verification.judge.finding import Finding, Options, Outcome
from verification.judge.routes.table import SECOND_ROUTES, Case
from verification.judge.rule import verdict_of
from verification.judge.weighing import findings_on, run_routes

Junk = Literal["theory", "lattice"]

#: Their caches never hold G, and are slow to fill.
_WITHOUT_GREEN = (
    "lattice.groves",
    "lattice.model",
    "lattice.heights.nearby.forests",
    "verification.formulas",
)


@dataclass(frozen=True)
class Observation:
    """What became of one claim under one junk."""

    outcome: Outcome
    #: Whether the junk was used at all.
    is_touched: bool
    #: What a second route found, if one passed without using the junk.
    witness: str
    detail: str


@dataclass
class _Process:
    junk: Junk | None = None
    touches: int = 0

    def touched(self) -> None:
        self.touches += 1


_PROCESS = _Process()


def prepare(junk: Junk) -> None:
    import_module(f"verification.self_test.junk_{junk}").install(_PROCESS.touched)
    _PROCESS.junk = junk


def observe(claim: Claim, options: Options) -> Observation:
    if _PROCESS.junk is None:
        raise RuntimeError("this process holds no junk")
    _forget_junk()
    claim = claim.seeded(options.seed, options.examples)
    findings = _findings(_without_divergence(claim), options)
    decisive = next((one for one in findings if one.outcome == "fail"), verdict_of(findings)[1])
    if _PROCESS.junk == "lattice" and not _PROCESS.touches:
        return Observation("pass", False, "", "")
    if decisive.outcome != "pass" or _PROCESS.junk != "lattice":
        return Observation(decisive.outcome, True, "", decisive.detail)
    # A second route is a witness if, run again by itself, it passes without the junk.
    _forget_junk()
    _, *second = run_routes(Case(claim, options, findings[:1]), SECOND_ROUTES)
    is_witness = bool(second) and second[0].outcome == "pass" and not _PROCESS.touches and not claim.constants
    return Observation("pass", True, second[0].detail if is_witness else "", decisive.detail)


def _findings(claim: Claim, options: Options) -> list[Finding]:
    """A series is compared at the lower orders first, where junk is cheap and mostly shows."""
    for order in range(3, claim.order or 0):
        lower = findings_on(replace(claim, order=order, remainder=None), options)
        if any(one.outcome == "fail" for one in lower):
            return lower
    return findings_on(claim, options)


def _without_divergence(claim: Claim) -> Claim:
    """The junk has G₀₀ = 0."""
    zero = {sympy.Symbol("G00"): sympy.S.Zero} if _PROCESS.junk == "lattice" else {}
    return replace(claim, subject=claim.subject.xreplace(zero), formula=claim.formula.xreplace(zero))


def _forget_junk() -> None:
    """Empty the caches that may hold G, so that the next use of it is seen."""
    if _PROCESS.touches and _PROCESS.junk == "lattice":
        for name, module in list(sys.modules.items()):
            if name.startswith(("lattice.", "verification.")) and not name.startswith(_WITHOUT_GREEN):
                for member in list(vars(module).values()):
                    if hasattr(member, "cache_clear") and member.__module__ == name:
                        member.cache_clear()
    _PROCESS.touches = 0
