"""What users hold after a run: verdicts that show themselves in a terminal and in a notebook."""

from verification.judge.judgement import Judgement
from verification.report.formats import text
from verification.report.record import Record


class Result(Judgement):
    """The verdict on one claim. It is true in an `if` or an `assert` only for a `pass`.

    >>> import verification
    >>> result = verification.check("1@0,0", "A (pi - 2)/pi^3", unknowns="A")
    >>> result.verdict, result.evidence, result.unknowns
    ('pass', 'exact', {'A': 2})
    """

    def __repr__(self) -> str:
        return text.explanation(self)

    def _repr_markdown_(self) -> str:
        from verification.report.formats.markdown import claim_section

        return claim_section(self)


class Report(Record):
    """The results of several claims, by position or by id. It is true unless one failed or is undecided.

    >>> import verification
    >>> report = verification.verify("6.15")
    >>> report.totals
    {'pass': 4, 'erratum': 0, 'fail': 0, 'undecided': 0}
    >>> report["6.15-boundary-closed"].derived
    3/4 - 2/pi
    """

    def __repr__(self) -> str:
        return text.summary(self)

    def _repr_markdown_(self) -> str:
        from verification.report.formats.markdown import overview

        return overview(self)
