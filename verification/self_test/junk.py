"""The junk test: a claim that still passes when what it rests on is junk must say why."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random

from sandpile_lcft.processes import Lost
from verification.claims.claim import Claim
from verification.judge.extent import scope_of
from verification.judge.judgement import Judgement
from verification.judge.run import Job, Run
from verification.self_test.changes import true_form
from verification.self_test.junk_worker import Junk, Observation, observe, prepare
from verification.self_test.summary import JunkFate, JunkTest, JunkTrial

#: A sample has one claim for so many changes.
_CHANGES_PER_CLAIM = 15
_NAMES: dict[Junk, str] = {"theory": "the module", "lattice": "G and G′"}

Seen = dict[Junk, Observation | Lost]


@dataclass(frozen=True)
class JunkPlan:
    possible: int
    claims: Sequence[Claim]

    @classmethod
    def drawn(cls, claims: Sequence[Claim], changes: int | None, seed: int) -> "JunkPlan":
        """Take every claim, or a sample. A sampled claim has its witness already, the sandpile itself."""
        derived = [claim for claim in claims if claim.samples is None]
        size = len(derived) if changes is None else min(-(-changes // _CHANGES_PER_CLAIM), len(derived))
        chosen = sorted(Random(seed).sample(range(len(derived)), size))
        return cls(len(derived), [derived[index] for index in chosen])

    def tried(self, run: Run, results: Sequence[Judgement]) -> JunkTest:
        """Try each junk in turn on the claims that hold, and that have survived so far."""
        holding = {result.id for result in results if result.verdict in ("pass", "erratum")}
        claims = [true_form(claim) for claim in self.claims if claim.id in holding]
        seen: dict[str, Seen] = {claim.id: {} for claim in claims}
        for junk in _NAMES:
            left = [c for c in claims if _survives(seen[c.id]) and (junk == "lattice" or _is_conformal(c))]
            jobs = [Job(claim.family, 1, partial(observe, claim, run.options)) for claim in left]
            private = replace(run, prepare=partial(_prepare, run, junk), is_private=True)
            for claim, outcome in zip(left, private.outcomes(jobs), strict=True):
                seen[claim.id][junk] = outcome
        return JunkTest(self.possible, tuple(JunkTrial(c.id, *_fate(c, seen[c.id])) for c in claims))


def _prepare(run: Run, junk: Junk) -> None:
    run.prepare()
    prepare(junk)


def _is_conformal(claim: Claim) -> bool:
    return any(quantity.family.startswith("cft") for quantity in claim.quantities.values())


def _survives(seen: Seen) -> bool:
    return all(isinstance(one, Observation) and one.outcome == "pass" for one in seen.values())


def _fate(claim: Claim, seen: Seen) -> tuple[JunkFate, str]:
    scope, restated = scope_of(claim, None)
    reason = claim.keys.get("survives_junk")
    touched = {}
    for junk, one in seen.items():
        under = f"with junk for {_NAMES[junk]}"
        if isinstance(one, Lost):
            return "undecided", f"{under}, {one.reason}"
        if one.outcome != "pass" and (scope == "restatement" or reason):
            said = "is called a restatement" if scope == "restatement" else "is said to survive junk"
            return "mislabelled", f"it {said}, but {under} it does not pass: {one.detail}"
        if one.outcome != "pass":
            return "refuted" if one.outcome == "fail" else "stalled", f"{under}, {one.detail}"
        if one.is_touched:
            touched[_NAMES[junk]] = one
    if scope == "restatement":
        return "restated", restated
    if not touched:
        return "untouched", "it uses neither G nor the module"
    if all(one.witness for one in touched.values()):
        return "witnessed", next(iter(touched.values())).witness
    if reason:
        return "explained", reason
    advice = "give it a cross_check, or say why with restates or survives_junk"
    return "survived", f"it passes with junk for {' and for '.join(touched)}: {advice}"
