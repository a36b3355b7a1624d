"""Where in the box an event is counted: its images, and their translations that stay clear of the walls.

The estimate comes from the *window*, far from the walls. The event is also counted in a *rim* near them,
where their effect is many times larger and so can be measured; it is then scaled back to the window.
Where no translation keeps the geometry, the window is the sites themselves, with their images.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lattice.geometry.graphs import Site, minus
from lattice.sampling.box import Box
from lattice.sampling.fitting import extent, is_fixed, moved, slides, true_sites
from lattice.sampling.supplied import CellBox

WINDOW, RIM = 0, 1

#: The sites must be able to stand this far from every wall.
MIN_CLEARANCE = 8

#: A wall shifts a one-site probability by about this fraction of itself, times ``wall_effect``.
RELATIVE_SHIFT = 1 / 8

#: At the distance d, a wall shifts the probability of an arrow by 1/(πd) of itself.
_DRIFT = 1 / (np.pi * RELATIVE_SHIFT)


@dataclass(frozen=True)
class Sensitivity:
    """How a request feels the walls."""

    #: Whether the shift is known to keep its sign and its law from the rim to the window.
    keeps_sign: bool
    #: Arrows drift towards a wall as 1/d. An opposite wall, or a mirror image, cancels this but for
    #: 1/d − 1/(d + lever), where the lever is the distance between the sites and their images.
    lever: float = 0
    #: The number of factors for each site that is probed.
    share: float = 1


@dataclass(frozen=True)
class Patch:
    """A rectangle of placements of the event, all in one ``zone``, of which ``cells`` is the first.

    It has ``columns`` placements along a row, and ``rows`` such rows that lie ``step`` cells apart.
    """

    zone: int
    cells: tuple[int, ...]
    rows: int = 1
    step: int = 0
    columns: int = 1


@dataclass(frozen=True)
class Layout:
    """All placements of an event. The bias is about ``leverage`` times the rim's mean less the window's."""

    patches: tuple[Patch, ...]
    leverage: float
    #: The sites at the translation farthest from the walls.
    centred: tuple[Site, ...]
    #: The bias is taken to be at least this fraction of the probability, where the rim may hide it.
    least_shift: float = 0.0

    def placements(self, zone: int) -> int:
        return sum(patch.rows * patch.columns for patch in self.patches if patch.zone == zone)


def lay_out(box: Box, sites: Sequence[Site], sensitivity: Sensitivity) -> Layout:
    """Return the layout for sites that fit the box."""
    if is_fixed(box.geometry):
        return _in_place(box, [moved(box.geometry, site, box.shift) for site in sites], sensitivity)
    if isinstance(box, CellBox):
        return _across_cells(box, sites, sensitivity)
    return (_along_boundary if box.geometry.walls else _across_plane)(box, sites, sensitivity)


def exposure(box: Box, sites: Sequence[Site], sensitivity: Sensitivity) -> float:
    """Return the sum of the effects of the box's walls on these sites of it."""
    return float(
        wall_effect(
            box, np.array(box.wall_distances(*np.array(true_sites(box.geometry, sites)).T)), sensitivity
        ).sum()
    )


def wall_effect(box: Box, distance: np.ndarray, sensitivity: Sensitivity) -> np.ndarray:
    """Return the shape of a wall's effect on a site: the slowest of the one-site decays of section 6.1.

    Where G falls exponentially, the effect falls as G². To be safe it is damped only as G, and never so far
    as to underflow.
    """
    rate = box.decay_rate
    drift = _DRIFT * (1 / distance - 1 / (distance + sensitivity.lever))
    shape = (2 + np.log(distance)) / distance**2 + drift
    return sensitivity.share * shape * np.exp(-np.minimum(rate * distance, 100))


def _in_place(box: Box, sites: Sequence[Site], sensitivity: Sensitivity) -> Layout:
    images = (tuple(box.index(image(site)) for site in sites) for image in box.symmetries())
    patches = tuple(Patch(WINDOW, cells) for cells in dict.fromkeys(images))
    return Layout(patches, 0.0, tuple(sites), RELATIVE_SHIFT * exposure(box, sites, sensitivity))


def _across_plane(box: Box, sites: Sequence[Site], sensitivity: Sensitivity) -> Layout:
    side, kinds, spacings = box.width, box.kinds, box.spacings
    margin = (side + 2 - extent(box.geometry, sites)) // 8
    near, far = _rim(margin)
    shapes = dict.fromkeys(_at_origin([image(site) for site in sites], kinds) for image in box.symmetries())
    patches, effects = [], [0.0, 0.0]
    for shape, parity in shapes:
        offsets = list(zip(*shape, strict=True))
        xs, ys = (range(margin, side + 2 - margin - max(axis)) for axis in offsets)
        rectangles = [(WINDOW, xs, ys)]
        # The images carry the strip along one wall to the others, and its rows are contiguous.
        rectangles += [(RIM, xs, range(near, far + 1))]
        rectangles += [(RIM, xs, range(side + 1 - far - max(offsets[1]), side + 2 - near - max(offsets[1])))]
        for zone, columns, rows in rectangles:
            for spans in _with_parity(columns, rows, parity, kinds):
                cells = tuple(box.index((x + spans[0][0], y + spans[1][0])) for x, y in shape)
                patches.append(Patch(zone, cells, len(spans[1]), kinds * box.row, len(spans[0])))
                for span, axis, spacing in zip(spans, offsets, spacings, strict=True):
                    position = np.add.outer(span, axis)
                    effect = sum(
                        wall_effect(box, spacing * steps, sensitivity)
                        for steps in (position, side + 1 - position)
                    )
                    effects[zone] += np.mean(effect) * len(spans[0]) * len(spans[1])
    shape, parity = _at_origin(sites, kinds)
    left, bottom = ((side + 1 - max(axis)) // 2 for axis in zip(*shape, strict=True))
    bottom += (left + bottom + parity) % kinds
    centred = [(x + left, y + bottom) for x, y in shape]
    return _layout(patches, effects, centred, len(sites), sensitivity.keeps_sign)


def _across_cells(box: CellBox, sites: Sequence[Site], sensitivity: Sensitivity) -> Layout:
    """No symmetry is known but the translations by whole cells, so the rim runs along all four walls."""
    side, stride, geometry = box.width, box.stride, box.geometry
    margin = (side + 2 - extent(geometry, sites)) // 8
    near, far = _rim(margin)
    held: np.ndarray = np.array(true_sites(geometry, sites))

    def shifts(cells: np.ndarray) -> list[range]:
        """Return those along one axis for the window, and for the rim at either end."""
        low, high = -cells.min(), side + 1 - cells.max()
        bounds = (low + margin, high - margin), (low + near, low + far), (high - far, high - near)
        return [range(first, last + 1) for first, last in bounds]

    def placed(x: int, y: int) -> list[Site]:
        return [moved(geometry, site, (x * stride, y)) for site in sites]

    (xs, *sides), (ys, *ends) = shifts(held[:, 0] // stride), shifts(held[:, 1])
    rims = [*((RIM, one, ys) for one in sides), *((RIM, xs, one) for one in ends)]
    patches, effects = [], [0.0, 0.0]
    for zone, columns, rows in [(WINDOW, xs, ys), *rims]:
        cells = tuple(map(box.index, placed(columns[0], rows[0])))
        patches.append(Patch(zone, cells, len(rows), box.row, len(columns)))
        x, y = np.add.outer(stride * np.array(columns), held[:, 0]), np.add.outer(rows, held[:, 1])
        effect = sum(
            wall_effect(box, distances, sensitivity).mean() for distances in box.wall_distances(x, y)
        )
        effects[zone] += effect * len(columns) * len(rows)
    return _layout(patches, effects, placed(xs[len(xs) // 2], ys[len(ys) // 2]), len(held), False)


def _with_parity(xs: range, ys: range, parity: int, kinds: int) -> list[tuple[range, range]]:
    """Return the points of the rectangle with that parity of x + y, or all if there is one kind of site."""
    return [(xs[(parity + xs[0] + y) % kinds :: kinds], ys[i::kinds]) for i, y in enumerate(ys[:kinds])]


def _along_boundary(box: Box, sites: Sequence[Site], sensitivity: Sensitivity) -> Layout:
    (slide,) = slides(box.geometry)
    slide = slide[0] * box.kinds, slide[1] * box.kinds  # each site keeps its kind
    (slide_x, slide_y), least = slide, min(x if slide[0] else y for x, y in sites) // box.kinds
    start = [(x - least * slide_x, y - least * slide_y) for x, y in sites]
    shifts = np.arange(box.width // box.kinds + 1)[:, None]
    xs, ys = np.array(start).T
    xs, ys = xs + shifts * slide_x, ys + shifts * slide_y
    distances = np.array(box.wall_distances(xs, ys))  # by wall, shift and site
    clearance = distances.min(axis=(0, 2)).astype(int)
    margin = clearance.max() // 2
    near, far = _rim(margin)
    patches, effects, symmetries = [], [0.0, 0.0], box.symmetries()
    for zone, chosen in ((WINDOW, clearance >= margin), (RIM, (near <= clearance) & (clearance <= far))):
        indices = np.flatnonzero(chosen)
        for run in np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1):
            first = list(zip(xs[run[0]], ys[run[0]], strict=True))
            for image in symmetries:
                step = box.index(minus(image(slide), image((0, 0))))
                patches.append(Patch(zone, tuple(box.index(image(site)) for site in first), len(run), step))
                effects[zone] += wall_effect(box, distances[:, run], sensitivity).sum()
    best = np.flatnonzero(clearance == clearance.max())
    middle = best[len(best) // 2]
    centred = list(zip(xs[middle].tolist(), ys[middle].tolist(), strict=True))
    return _layout(patches, effects, centred, 1, sensitivity.keeps_sign)


def _rim(margin: int) -> tuple[int, int]:
    """Return the least and the greatest distance from the rim to its wall."""
    return max(margin // 8, 1), margin // 2


def _layout(
    patches: list[Patch], effects: list[float], centred: list[Site], times: int, keeps_sign: bool
) -> Layout:
    """Return the layout. ``times`` × ``effects`` is the walls' total effect on the sites of each zone."""
    sizes = Layout(tuple(patches), 0.0, ())
    window, rim = (effects[zone] / sizes.placements(zone) for zone in (WINDOW, RIM))
    least_shift = 0 if keeps_sign else RELATIVE_SHIFT * times * window
    return Layout(
        sizes.patches,
        float(window / (rim - window) if rim > window else 0),
        tuple(centred),
        float(least_shift),
    )


def _at_origin(sites: Sequence[Site], kinds: int) -> tuple[tuple[Site, ...], int]:
    """Return the sites less their lower left corner, and the kind of that corner."""
    corner = min(x for x, _ in sites), min(y for _, y in sites)
    return tuple(minus(site, corner) for site in sites), sum(corner) % kinds
