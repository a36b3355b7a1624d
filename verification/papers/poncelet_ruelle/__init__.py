"""Poncelet and Ruelle, arXiv:1707.09296: its claims, and the objects that only they speak about."""

from pathlib import Path

from verification.papers.paper import Paper
from verification.papers.poncelet_ruelle.figure import COMPARISON, PREDICTIONS
from verification.quantities.vocabulary import Vocabulary

PAPER = Paper(
    "Poncelet and Ruelle, Multipoint correlators in the Abelian sandpile model (arXiv:1707.09296)",
    Path(__file__).parent / "catalogue",
    Vocabulary((f"{__name__}.quantities",)),
    COMPARISON,
    PREDICTIONS,
    featured=("5.9-sigma21", "beyond-sigma21-closed", "5.15-sigma211", "6.7a-sigma2-uhp-open"),
    commentary_file=Path(__file__).parent / "commentary.toml",
)
