"""Which changes a run tries, in rounds that a worker takes one at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from sandpile_lcft.errors import InputError
from sandpile_lcft.processes import Lost
from verification.claims.claim import Claim
from verification.judge.finding import Options
from verification.judge.judgement import Judgement
from verification.judge.run import Run
from verification.self_test.changes import Change, changes_of
from verification.self_test.junk import JunkPlan
from verification.self_test.summary import SelfTest
from verification.self_test.trial import Trial, try_change

#: So many changes share one time limit.
_ROUND = 10


@dataclass(frozen=True)
class Round:
    claim: Claim
    changes: Sequence[Change]

    def tried(self, options: Options) -> list[Trial]:
        return [try_change(self.claim, change, options) for change in self.changes]

    def undecided(self, reason: str) -> list[Trial]:
        return [Trial(self.claim.id, str(change), "undecided", reason) for change in self.changes]


@dataclass(frozen=True)
class Plan:
    possible: int
    rounds: Sequence[Round]
    #: The command-line options that ask for it.
    flags: tuple[str, ...]
    junk: JunkPlan | None = None

    @classmethod
    def drawn(cls, claims: Sequence[Claim], size: int | None, seed: int) -> "Plan":
        """Take every change, or a sample of `size` of them."""
        if size is not None and (type(size) is not int or size < 1):
            raise InputError(f"the number of changes must be a whole number of at least 1, not {size!r}")
        changes = [changes_of(claim) for claim in claims]
        places = [(i, j) for i, own in enumerate(changes) for j in range(len(own))]
        chosen = set(places if size is None else Random(seed).sample(places, min(size, len(places))))
        rounds = []
        for i, claim in enumerate(claims):
            own = [change for j, change in enumerate(changes[i]) if (i, j) in chosen]
            rounds += [Round(claim, own[start : start + _ROUND]) for start in range(0, len(own), _ROUND)]
        flags = ("--self-test",) if size is None else ("--self-test", f"--changes={size}")
        return cls(len(places), rounds, flags, JunkPlan.drawn(claims, size, seed))

    def summary(
        self, run: Run, outcomes: Sequence[list[Trial] | Lost], results: Sequence[Judgement]
    ) -> SelfTest:
        """Gather the rounds, and run the junk test. Neither counts if the claim itself does not hold."""
        verdicts = {result.id: result.verdict for result in results}
        trials = []
        for one, outcome in zip(self.rounds, outcomes, strict=True):
            verdict = verdicts[one.claim.id]
            if verdict != ("erratum" if one.claim.correction else "pass"):
                trials += one.undecided(f"the claim's own verdict is {verdict}")
            else:
                trials += one.undecided(outcome.reason) if isinstance(outcome, Lost) else outcome
        return SelfTest(self.possible, tuple(trials), self.junk.tried(run, results) if self.junk else None)
