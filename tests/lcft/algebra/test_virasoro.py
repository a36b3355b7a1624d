from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from lcft.algebra.staggered import DISSIPATION, WEIGHTS, StaggeredModule
from lcft.algebra.virasoro import LEFT, RIGHT, Descendant, Representation, partitions, state
from lcft.functions.combination import combine
from lcft.functions.rational import ZERO, variable

C = variable("c")
GENERIC = StaggeredModule(
    C, variable("lambda"), variable("kappa"), variable("beta"), DISSIPATION
).representation

words = st.sampled_from([word for level in range(4) for word in partitions(level)])
states = st.builds(state, st.sampled_from(list(WEIGHTS)), words, words)
modes = st.integers(-3, 3)


def commutator(first, second, vector):
    act = GENERIC.act
    return combine((1, act(*first, act(*second, vector))), (-1, act(*second, act(*first, vector))))


@given(states, st.sampled_from([LEFT, RIGHT]), modes, modes)
def test_modes_obey_the_virasoro_commutator(vector, side, n, m):
    central = C * Fraction(n**3 - n, 12) if n + m == 0 else 0
    expected = combine((n - m, GENERIC.act(side, n + m, vector)), (central, vector))
    assert commutator((side, n), (side, m), vector) == expected


@given(states, modes, modes)
def test_left_and_right_modes_commute(vector, n, m):
    assert commutator((LEFT, n), (RIGHT, m), vector) == {}


@given(st.integers(0, 9))
def test_the_gram_determinant_at_level_two_is_kacs(h):
    verma = Representation(C, {"v": (h, 0)}, {})

    def overlap(lowering, raising):
        vector = verma.descend(state("v"), raising, ())
        for n in lowering:
            vector = verma.act(LEFT, n, vector)
        return vector.get(Descendant("v"), ZERO)

    determinant = overlap((2,), (2,)) * overlap((1, 1), (1, 1)) - overlap((2,), (1, 1)) * overlap(
        (1, 1), (2,)
    )
    assert determinant == 2 * h * (16 * h**2 + 2 * h * (C - 5) + C)
