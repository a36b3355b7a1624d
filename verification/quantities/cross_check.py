"""A second way to every quantity of a claim, for an identity that the first way would satisfy regardless."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import sympy
from flint import arb

from verification.quantities.quantity import Point, Quantity


@dataclass(frozen=True)
class CrossCheck:
    """A claim asks for one by name, with its key `cross_check`."""

    #: How the values are found, as the beginning of a sentence.
    method: str
    #: It raises UndecidedError for a quantity that it does not know.
    value: Callable[[Quantity, Point], sympy.Expr | arb]
    #: "proof": the values hold the coordinates as symbols, so agreement is a proof for all positions.
    #: "graph": they are those of another graph, which the method names, whatever the coordinates are.
    #: "exact", "balls": they are the same quantities, at each of the claim's positions.
    kind: Literal["proof", "graph", "exact", "balls"]
