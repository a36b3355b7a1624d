"""What the theory gave in a run: the formula of each conformal correlator, and the values of its inputs."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from sandpile_lcft.processes import Lost
from verification.claims.claim import Claim
from verification.judge.judgement import Judgement, written
from verification.judge.run import Job, Run
from verification.quantities.conformal import Conformal
from verification.quantities.inputs import Input, inputs


@dataclass(frozen=True)
class Derivation:
    #: As `cft` prints it, with a name for each constant.
    formula: str
    inputs: tuple[Input, ...]


def derivations_of(claims: Iterable[Claim], results: Iterable[Judgement], run: Run) -> dict[str, Derivation]:
    """Return them by the correlator's label. The worker that judged a claim has them derived already."""
    jobs = {
        quantity.label: Job(claim.family, 1, partial(_derivation, quantity))
        for claim, result in zip(claims, results, strict=True)
        for quantity in claim.quantities.values()
        if isinstance(quantity, Conformal) and result.verdict != "undecided"
    }
    outcomes = zip(jobs, run.outcomes([*jobs.values()]), strict=True)
    return {label: outcome for label, outcome in outcomes if not isinstance(outcome, Lost)}


def _derivation(quantity: Conformal) -> Derivation:
    found = quantity.correlator
    given = inputs(found.constants, quantity.geometry, found.specimens)
    return Derivation(written(found.expression), tuple(given))
