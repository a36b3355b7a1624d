import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lcft.algebra.staggered import DISSIPATION, WEIGHTS, StaggeredModule
from lcft.algebra.transformation import jet, transform
from lcft.algebra.virasoro import SIDES
from lcft.equations.boundaries import CLOSED, OPEN, PLANE
from lcft.equations.insertion import Insertion
from lcft.equations.reduction import transformed
from lcft.functions.calculus import laurent, log, substitute
from lcft.functions.combination import combine, gather
from lcft.functions.rational import ONE, ZERO, function, total, variable
from lcft.solvers.theory import sandpile_theory

C, LAMBDA, KAPPA = variable("c"), variable("lambda"), variable("kappa")
GENERIC = StaggeredModule(C, LAMBDA, KAPPA, variable("beta"), DISSIPATION).representation
Z = variable("z")
UNMOVED = [ONE, ZERO, ZERO]

small = st.integers(-4, 4)
cubics = st.builds(lambda a, b, c: a * Z + b * Z**2 + c * Z**3, small.filter(bool), small, small)
mobius_maps = st.tuples(small, small, small, small).filter(lambda m: m[0] * m[3] != m[1] * m[2])


def law(field, maps):
    """The maps fix the origin, where the field stands."""
    return transform(GENERIC, field, *([d.replace({"z": 0}) for d in jet(w, "z")] for w in maps))


@pytest.mark.parametrize("field", WEIGHTS)
@settings(max_examples=8)
@given(st.tuples(cubics, cubics), st.tuples(cubics, cubics))
def test_the_laws_compose_as_a_group(field, first, second):
    composed = [outer.replace({"z": inner}) for inner, outer in zip(first, second, strict=True)]
    in_turn = combine(*((c, law(middle, second)) for middle, c in law(field, first).items()))
    assert law(field, composed) == in_turn


@given(st.sampled_from(list(WEIGHTS)), st.sampled_from(SIDES), st.integers(0, 2))
def test_an_infinitesimal_map_gives_back_the_mode(field, side, n):
    maps = [Z + variable("e") * Z ** (n + 1) if s == side else Z for s in SIDES]
    first_order = gather((f, laurent(c, "e", 1).get(1, ZERO)) for f, c in law(field, maps).items())
    assert first_order == GENERIC.image(side, n, field)


def test_the_stress_tensor_picks_up_the_schwarzian():
    first, second, third = derivatives = [variable(f"w{n}") for n in (1, 2, 3)]
    schwarzian = third / first - 3 * (second / first) ** 2 / 2
    assert transform(GENERIC, "T", derivatives, UNMOVED) == {"T": first**2, "1": C / 12 * schwarzian}


def test_a_dilation_mixes_phi_into_psi():
    a = variable("a")
    assert law("psi", [a * Z, a * Z]) == {"psi": a**2, "phi": a**2 * LAMBDA * log(a**2)}


CORRELATORS = [
    Insertion(("psi", "phi", "omega")),
    Insertion(("psi", "phi", "phi", "omega")),
    Insertion(("rho", "phi", "phi", "omega")),
    Insertion(("omega", "omega", "omega")),
    Insertion(("psi", "phi", "phi"), PLANE, True),
    Insertion(("psi", "psi"), PLANE, True),
    Insertion(("psi", "T"), OPEN),
    Insertion(("psi", "phi"), OPEN),
    Insertion(("omega", "omega"), OPEN),
    Insertion(("rho", "phi", "omega"), CLOSED),
    Insertion(("psi", "phi"), CLOSED, True),
]


@pytest.mark.parametrize("insertion", CORRELATORS, ids=str)
@settings(max_examples=4)
@given(mobius_maps, mobius_maps, st.lists(st.integers(-30, 30), min_size=8, max_size=8, unique=True))
def test_correlators_are_covariant(insertion, left, right, places):
    """A boundary ties the right map to the left one, and ω(∞) leaves only the maps that fix ∞."""
    theory = sandpile_theory()
    here, there, jets = {}, {}, {}
    for point, place in zip(insertion.points, places, strict=False):
        a, b, c, d = right if point.side and insertion.boundary == PLANE else left
        c = 0 if insertion.background else c
        assume(c * place + d and a * d != b * c)
        w = (a * Z + b) / (c * Z + d)
        here[point.name], there[point.name] = function(place), w.replace({"z": place})
        jets[point] = [derivative.replace({"z": place}) for derivative in jet(w, "z")]
    images = transformed(theory.module, insertion, jets)
    moved = total(c * substitute(theory.correlator(other), there) for other, c in images.items())
    assert substitute(theory.correlator(insertion), here) == moved
