"""The stored result of ``derivation``, which is slow: each pair of heights as a sum of monomials."""

import json
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from pathlib import Path

from lattice.heights.distant.monomials import Monomial

#: The weight of two heights is the sum, over the names, of that product of twists times these monomials.
Functional = dict[str, dict[Monomial, Fraction]]

#: The name of the part that has no twists.
FREE = "1"

#: In place of the height at B: B is an edge, and the weight is its flow, the arrow from its last node to its
#: first less the opposite arrow.
FLOW = 0

_FILE = Path(__file__).with_name("table.json")


@cache
def stored() -> dict[tuple[int, int], Functional]:
    """Return the functional of each pair of heights above 1, the lower at A, and of each with ``FLOW``."""
    return {
        (int(pair[0]), int(pair[1])): {
            name: {Monomial.read(text): Fraction(value) for text, value in terms.items()}
            for name, terms in functional.items()
        }
        for pair, functional in json.loads(_FILE.read_text()).items()
    }


def store(functionals: Mapping[tuple[int, int], Functional]) -> None:
    lines = [
        f'"{a}{b}": {{\n'
        + ",\n".join(
            f'  "{name}": {json.dumps({str(monomial): str(c) for monomial, c in terms.items()})}'
            for name, terms in functional.items()
        )
        + "\n}"
        for (a, b), functional in functionals.items()
    ]
    _FILE.write_text("{" + ",\n".join(lines) + "}\n")
