"""Where in the box an event is counted: its images, and their translations that stay clear of the walls.

The estimate comes from the *window*, far from the walls. The event is also counted in a *rim* near them,
where their effect is many times larger and so can be measured; it is then scaled back to the window.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lattice.geometry import PLANE, Grid, Site, minus
from lattice.sampling.box import Box

WINDOW, RIM = 0, 1

#: The sites must be able to stand this far from every wall.
MIN_CLEARANCE = 8


@dataclass(frozen=True)
class Patch:
    """Translations of some cells: by 0 to columns − 1, plus 0 to rows − 1 times the step."""

    zone: int
    cells: tuple[int, ...]
    rows: int = 1
    step: int = 0
    columns: int = 1


@dataclass(frozen=True)
class Layout:
    """The bias of the window is about ``leverage`` times the rim's difference from it."""

    patches: tuple[Patch, ...]
    leverage: float
    #: The sites at the translation farthest from the walls.
    centred: tuple[Site, ...]

    def placements(self, zone: int) -> int:
        return sum(patch.rows * patch.columns for patch in self.patches if patch.zone == zone)


def lay_out(box: Box, sites: Sequence[Site]) -> Layout:
    """Return the layout for sites that fit the box."""
    if isinstance(box.geometry, Grid):
        images = (tuple(box.index(image(site)) for site in sites) for image in box.symmetries())
        return Layout(tuple(Patch(WINDOW, cells) for cells in dict.fromkeys(images)), 0.0, tuple(sites))
    return _across_plane(box, sites) if box.geometry is PLANE else _along_boundary(box, sites)


def extent(name: str, sites: Sequence[Site]) -> int:
    """Return the side of the smallest box that holds some translation of the sites."""
    box = Box(name, 0, 0)
    xs, ys = zip(*sites, strict=True)
    if box.geometry is PLANE:
        return int(max(max(xs) - min(xs), max(ys) - min(ys)) + 1)
    return int(max(ys) - min(xs) + 1 if box.slide == (1, 1) else max(max(xs) - min(xs) + 1, max(ys)))


def wall_effect(distance: np.ndarray) -> np.ndarray:
    """Return the shape of a wall's effect on a site: the slowest of the one-site decays of section 6.1."""
    return (2 + np.log(distance)) / distance.astype(float) ** 2


def _across_plane(box: Box, sites: Sequence[Site]) -> Layout:
    side = box.width
    margin = (side + 2 - extent(box.name, sites)) // 8
    near, far = _rim(margin)
    shapes = dict.fromkeys(_at_origin([image(site) for site in sites]) for image in box.symmetries())
    patches, effects = [], [0.0, 0.0]
    for shape in shapes:
        offsets = list(zip(*shape, strict=True))
        xs, ys = (range(margin, side + 2 - margin - max(axis)) for axis in offsets)
        rectangles = [(WINDOW, xs, ys)]
        # The images carry the strip along one wall to the other three, and its rows are contiguous.
        rectangles += [(RIM, xs, range(near, far + 1))]
        rectangles += [(RIM, xs, range(side + 1 - far - max(offsets[1]), side + 2 - near - max(offsets[1])))]
        for zone, *spans in rectangles:
            cells = tuple(box.index((x + spans[0][0], y + spans[1][0])) for x, y in shape)
            patches.append(Patch(zone, cells, len(spans[1]), box.row, len(spans[0])))
            for span, axis in zip(spans, offsets, strict=True):
                position = np.add.outer(span, axis)
                effect = wall_effect(position) + wall_effect(side + 1 - position)
                effects[zone] += effect.mean() * len(spans[0]) * len(spans[1])
    shape = _at_origin(sites)
    left, bottom = ((side + 1 - max(axis)) // 2 for axis in zip(*shape, strict=True))
    return _layout(patches, effects, [(x + left, y + bottom) for x, y in shape])


def _along_boundary(box: Box, sites: Sequence[Site]) -> Layout:
    (slide_x, slide_y), leftmost = box.slide, min(x for x, _ in sites)
    start = [(x - leftmost * slide_x, y - leftmost * slide_y) for x, y in sites]
    shifts = np.arange(box.width + 1)[:, None]
    xs, ys = np.array(start).T
    xs, ys = xs + shifts * slide_x, ys + shifts * slide_y
    distances = np.array(box.wall_distances(xs, ys))  # by wall, shift and site
    clearance = distances.min(axis=(0, 2))
    margin = clearance.max() // 2
    near, far = _rim(margin)
    patches, effects = [], [0.0, 0.0]
    for zone, chosen in ((WINDOW, clearance >= margin), (RIM, (near <= clearance) & (clearance <= far))):
        indices = np.flatnonzero(chosen)
        for run in np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1):
            first = list(zip(xs[run[0]], ys[run[0]], strict=True))
            for image in box.symmetries():
                step = box.index(minus(image(box.slide), image((0, 0))))
                patches.append(Patch(zone, tuple(box.index(image(site)) for site in first), len(run), step))
                effects[zone] += wall_effect(distances[:, run]).sum()
    best = np.flatnonzero(clearance == clearance.max())
    middle = best[len(best) // 2]
    return _layout(patches, effects, list(zip(xs[middle].tolist(), ys[middle].tolist(), strict=True)))


def _rim(margin: int) -> tuple[int, int]:
    """Return the least and the greatest distance from the rim to its wall."""
    return max(margin // 8, 1), margin // 2


def _layout(patches: list[Patch], effects: list[float], centred: list[Site]) -> Layout:
    sizes = Layout(tuple(patches), 0.0, ())
    window, rim = (effects[zone] / sizes.placements(zone) for zone in (WINDOW, RIM))
    return Layout(sizes.patches, float(window / (rim - window)), tuple(centred))


def _at_origin(sites: Sequence[Site]) -> tuple[Site, ...]:
    corner = min(x for x, _ in sites), min(y for _, y in sites)
    return tuple(minus(site, corner) for site in sites)
