"""Judging a claim in a process whose lattice or theory is junk. No true verdict may ever run there."""

import sys
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Literal

import sympy

from verification.claims.claim import Claim
from verification.judge.finding import Finding, Options, Outcome
from verification.judge.weighing import identity_again, weigh

Junk = Literal["theory", "lattice"]

#: Their caches never hold G, and are slow to fill.
_WITHOUT_GREEN = ("lattice.groves", "lattice.model", "lattice.nearby.forests", "verification.formulas")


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
    finding = _decided(_without_divergence(claim), replace(options, brief=True))
    if _PROCESS.junk == "lattice" and not _PROCESS.touches:
        return Observation("pass", False, "", "")
    if finding.outcome != "pass" or claim.order is not None or claim.constants:
        return Observation(finding.outcome, True, "", finding.detail)
    _forget_junk()
    second = identity_again(options, claim)
    if second is not None and second.outcome == "fail":
        return Observation("fail", True, "", second.detail)
    is_independent = _PROCESS.junk == "lattice" and not _PROCESS.touches
    is_witness = second is not None and second.outcome == "pass" and is_independent
    return Observation("pass", True, second.detail if second and is_witness else "", finding.detail)


def _decided(claim: Claim, options: Options) -> Finding:
    """A series is compared at the lower orders first, where junk is cheap and mostly shows."""
    for order in range(3, claim.order or 0):
        lower, _ = weigh(replace(claim, order=order, remainder=None), options)
        if lower.outcome == "fail":
            return lower
    return weigh(claim, options)[0]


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
