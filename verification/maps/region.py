"""Sites that move with two symbols, and the positions that the ranges of those symbols give them."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod

from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import Geometry, Site
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Coordinate, Linear, slopes_of
from sandpile_lcft.sites import format_site, read_sites

MAX_POSITIONS = 50_000

#: The values of the two symbols.
Position = tuple[int, int]
#: A height or "omega", with its site.
Labelled = tuple[str, Site]


@dataclass(frozen=True)
class Region:
    sites: tuple[Labelled, ...]
    geometry: Geometry
    #: In the order in which they first stand in an x, or else in a y.
    symbols: tuple[str, str]
    spans: tuple[range, range]

    @classmethod
    def read(cls, text: str, geometry: str, ranges: Mapping[str, range], others: range | None) -> "Region":
        """`others` serves the symbols that `ranges` does not name."""
        space, sites = parse_geometry(geometry), tuple(read_sites(text))
        names = [*dict.fromkeys(n for axis in (0, 1) for _, site in sites for n in slopes_of(site[axis]))]
        if len(names) != 2:
            held = f"{len(names)}: {', '.join(names)}" if names else "none"
            raise InputError(
                f"a map needs two symbols in its sites, as in 2@x,y 1@0,0, and these hold {held}"
            )
        if strangers := [name for name in ranges if name not in names]:
            raise InputError(
                f"--range names {strangers[0]}, but the sites' symbols are {' and '.join(names)}"
            )
        spans = []
        for name in names:
            if (span := ranges.get(name, others)) is None:
                needed = [one for one in names if one not in ranges]
                example = " ".join(f"--range {one}=1..40" for one in needed)
                raise InputError(f"a map needs a range for {' and for '.join(needed)}, such as {example}")
            spans.append(span)
        if (count := prod(map(len, spans))) > MAX_POSITIONS:
            raise InputError(
                f"{count} positions are past the limit of {MAX_POSITIONS} for a map: "
                "narrow the ranges, or take longer steps, as in 2@10*x,10*y"
            )
        return cls(sites, space, (names[0], names[1]), (spans[0], spans[1]))

    @property
    def positions(self) -> list[Position]:
        return [(first, second) for second in self.spans[1] for first in self.spans[0]]

    def at(self, first: Coordinate, second: Coordinate) -> list[Labelled]:
        """Return the sites, with these in the place of the symbols."""
        values = dict(zip(self.symbols, (first, second), strict=True))

        def moved(axis: Coordinate) -> Coordinate:
            return axis.at(values) if isinstance(axis, Linear) else axis  # type: ignore[arg-type]

        return [(label, (moved(x), moved(y))) for label, (x, y) in self.sites]

    def holds(self, position: Position) -> bool:
        """Tell whether the sites are inside the geometry, and apart."""
        sites = {site for _, site in self.at(*position)}
        return len(sites) == len(self.sites) and all(map(self.geometry.contains, sites))

    def describe(self, position: Position) -> str:
        return ", ".join(f"{name} = {value}" for name, value in zip(self.symbols, position, strict=True))


def written(sites: list[Labelled] | tuple[Labelled, ...]) -> str:
    return " ".join(f"{label}@{format_site(site)}" for label, site in sites)
