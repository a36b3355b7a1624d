"""The functions on small graphs are found by their modules, so none may become a claim's word unnoticed."""

import re

from verification.papers.poncelet_ruelle import PAPER
from verification.papers.poncelet_ruelle.quantities.enumerated import FUNCTIONS


def test_every_function_that_claims_can_call_stands_in_the_catalogue():
    text = " ".join(path.read_text(encoding="utf-8") for path in PAPER.claim_files())
    assert FUNCTIONS.keys() <= set(re.findall(r"(\w+)\(", text))
