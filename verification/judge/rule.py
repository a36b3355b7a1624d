"""The one rule by which findings become a verdict.

A claim has *parts*: its generic positions, each further piece of its region, and its O(...) on such a piece.
A part is shown if a route that may pass does, and no route fails it. It is refuted if a route that may
refute does, and no route passes it that was sharp enough to see the difference. The claim fails if any
part is refuted, and passes if every part is shown. A failure whose correction passes is an erratum.
"""

from collections.abc import Sequence
from dataclasses import replace

from verification.judge.finding import EVIDENCE, Finding, Verdict


def verdict_of(findings: Sequence[Finding], of_correction: Sequence[Finding] = ()) -> tuple[Verdict, Finding]:
    """Return the verdict, and the finding that explains it. Among equals, the earlier one explains."""
    parts = dict.fromkeys(one.part for one in findings)
    conclusions = [_of_part([one for one in findings if one.part == part]) for part in parts]
    if refuted := [one for one in conclusions if one.outcome == "fail"]:
        is_mended = bool(of_correction) and verdict_of(of_correction)[0] == "pass"
        return "erratum" if is_mended else "fail", refuted[0]
    if unsettled := [one for one in conclusions if one.outcome == "undecided"]:
        return "undecided", unsettled[0]
    weakest = max((one.evidence for one in conclusions), key=EVIDENCE.index)
    return "pass", replace(conclusions[0], evidence=weakest)


def _of_part(findings: list[Finding]) -> Finding:
    passing = [one for one in findings if one.outcome == "pass"]
    failing = [one for one in findings if one.outcome == "fail"]
    sharp = [one for one in passing if not one.is_coarse]
    if not sharp and (refuting := [one for one in failing if one.may_refute]):
        return refuting[0]
    if not failing and (showing := [one for one in passing if one.may_pass]):
        return showing[0]
    if passing and failing:
        first, second = sorted([(sharp or passing)[0], failing[0]], key=findings.index)
        reason = f"the routes disagree: {first.detail}, but {second.detail}"
        return Finding(first.route, "undecided", "none", reason)
    reason = "; ".join(dict.fromkeys(one.detail for one in findings))
    evidence = min((one.evidence for one in findings), key=EVIDENCE.index)
    return Finding(findings[0].route, "undecided", evidence, reason)
