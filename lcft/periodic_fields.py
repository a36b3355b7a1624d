"""The field of an observable at a site of a periodic lattice: the lowest ones that its symmetry allows.

With ⟨θθ̃⟩ = K G, an edge d is (d·∇θ)(d·∇θ̃)/K and an arrow along it is -θ (d·∇θ̃)/K, so these need no
constant. A height, or the event that a site has some degree, is a specimen with constants of its own.
"""

from lcft import assumptions as assumed
from lcft.algebra.fermions import bilinear
from lcft.algebra.staggered import StaggeredModule
from lcft.algebra.transformation import Fields
from lcft.functions.combination import combine
from lcft.functions.gaussian import conjugate, rationalised
from lcft.functions.rational import ONE
from lcft.geometries import Periodic
from lcft.sites import Site
from lcft.specimens import Specimen
from lcft.walk import Vector
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.sites import ARROW, DEGREE, DIVERGENCE, EDGE, Label, TreeLabel


def fields_at(
    module: StaggeredModule, site: Site, geometry: Periodic, known: list[Specimen]
) -> tuple[Fields, tuple[str, ...]]:
    """The fields, and the assumptions on which they rest. A new specimen is added to those `known`."""
    label, index = site.label, geometry.naming.cell_of((site.x, site.y))[2]
    steps = geometry.walk.steps(index)

    def own(label: Label, parts: tuple[str, ...]) -> Fields:
        at = geometry.naming.names[index] if geometry.naming.names[1:] else ""
        at = at and f"_{at if at.isascii() and at.isalnum() else f'site_{index + 1}'}"
        name = f"{'h' if isinstance(label, str) else ''}{label}{at}"
        if (new := Specimen(label, (index, 0), geometry.name, parts, name, geometry.naming)) not in known:
            known.append(new)
        return new.fields

    if isinstance(label, str) and not site.height:
        return {label: ONE}, ()
    count = site.height if isinstance(label, str) else label.count
    if count is not None and not 1 <= count <= len(steps):
        raise InputError(f"{site.text} is impossible on {geometry.name}: that site has {len(steps)} edges")
    if count is not None:
        turns = geometry.walk.rotations(index)
        products = ("phi", "T", "iT") if turns <= 2 else ("phi",)
        if count == 1 or len(steps) == 2:  # a leaf has the height 1 once in so many times as it has edges
            factor = (1 if site.height else len(steps)) * (1 if count == 1 else -1)
            fields = combine((factor, own("1", products)))
        elif not site.height:
            fields = own(label, products)
        elif geometry.walk.has_shared_places:
            raise UndecidedError(
                f"the field of {site.text} depends on its site's symmetry, which is not found on "
                f"{geometry.name}: two sites stand at one point once each is at the mean of its neighbours"
            )
        elif turns == 1:
            fields = own(str(count), ("rho", "irho"))
        else:
            slopes = ("drho", "idrho") if turns == 2 else ()
            odd = () if geometry.walk.has_mirror(index) else ("chi",)
            fields = own(str(count), ("psi", *slopes, *products, *odd))
        return fields, (assumed.SITE_SYMMETRY,)
    assert isinstance(label, TreeLabel)
    if label.step:
        kind, sign, steps = label.kind, 1, _steps_of(site, geometry)
    elif label.kind in (DEGREE, DIVERGENCE):
        kind, sign = EDGE, 1 if label.kind == DEGREE else -1
    else:
        raise UndecidedError(
            f"{site.text} has no field on {geometry.name}: there, cft takes heights, omega, the events of "
            "the tree one by one, `degree` and `div`"
        )
    return combine(*((sign, _along(module, kind, step, geometry)) for step in steps)), (assumed.FERMIONS,)


def _steps_of(site: Site, geometry: Periodic) -> list[Vector]:
    """Each edge between its two ends."""
    naming, walk = geometry.naming, geometry.walk
    (x, y, index), (u, v, other) = map(naming.cell_of, site.ends)
    if not (ends := [end for end in walk.ends[index] if end == (other, u - x, v - y)]):
        near = (naming.written(naming.in_cell(x + dx, y + dy, k)) for k, dx, dy in walk.ends[index])
        raise InputError(
            f"the two sites of {site.text} are not neighbours in {geometry.name}: the edges of "
            f"{naming.written((site.x, site.y))} lead to {' and '.join(dict.fromkeys(near))}"
        )
    return [walk.step(index, end) for end in ends]


def _along(module: StaggeredModule, kind: str, step: Vector, geometry: Periodic) -> Fields:
    d = geometry.walk.point(*step)
    dbar = conjugate(d)
    weights = (
        {"rhobar": -d, "rho": -dbar} if kind == ARROW else {"T": d * d, "phi": d * dbar, "Tbar": dbar**2}
    )
    return {
        field: rationalised(weight / (bilinear(module, field).scale * geometry.walk.conductivity))
        for field, weight in weights.items()
    }
