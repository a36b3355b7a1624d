import re

import pytest

from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.report.formats.text import explanation


@pytest.fixture
def judged():
    """Judge a claim in this process, and see that nothing crashed or leaked into its explanation."""

    def result_of(formula, **keys):
        (claim,) = from_keys({"formula": formula, **keys}).claims
        result = judge(claim, Options())
        assert not re.search(r"\b_\w|Dummy|crashed", explanation(result))
        return result

    return result_of
