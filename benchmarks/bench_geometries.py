"""Corners, strips, sinks and the other lattices from a cold start.

The baseline of a row is the same request on the square lattice's plane or half-plane, without the omegas.
"""

import re

from cold import cold

QUADRANTS = {"quadrant-open": "uhp-open", "quadrant-closed": "uhp-closed", "quadrant-mixed": "uhp-open"}

VALUES = [  # geometry, sites, the baseline's geometry
    *((quadrant, "2@30,20 1@90,100", half) for quadrant, half in QUADRANTS.items()),
    ("triangular", "2@0,0 1@115,57", "plane"),
    ("honeycomb", "2@0,0 1@69,53", "plane"),
    ("strip-100", "2@0,50 1@96,22", "uhp-open"),
    ("strip-1008", "1@0,370 1@96,342", "uhp-open"),
    ("strip-1008", "2@0,370 1@96,342", "uhp-open"),
    ("strip-4998", "2@0,370 1@96,342", "uhp-open"),
    ("plane", "2@0,0 1@60,80 omega@-80,60", "plane"),
    ("quadrant-closed", "2@30,20 1@90,100 omega@110,80", "uhp-closed"),
]
SERIES = [  # geometry, sites, order, the baseline's geometry
    *((quadrant, "2@x1,y1 1@x2,y2", 4, half) for quadrant, half in QUADRANTS.items()),
    *(("triangular", "6@0,0 1@x,y", order, "plane") for order in (4, 8)),
    *(("honeycomb", "3@0,0 1@x,y", order, "plane") for order in (4, 8)),
    *(("plane", "2@0,0 1@x,y omega@u,v", order, "plane") for order in (4, 6)),
]


def row(call: str, geometry: str, sites: str, baseline: str) -> str:
    """Return the cost of the call, and its time on the square lattice, where the heights end at 4."""
    plain = re.sub(r" omega@\S+", "", re.sub(r"[56]@", "4@", sites))
    cost, beside = cold(call.format(sites, geometry)), cold(call.format(plain, baseline))
    return f"{cost} | {beside.seconds:.2g} s on {baseline}"


def values() -> None:
    print("| value, to 30 digits | time | peak memory | baseline |\n|---|---|---|---|")
    for geometry, sites, baseline in VALUES:
        cells = row("lattice.probability({!r}, {!r}, digits=30)", geometry, sites, baseline)
        print(f"| {geometry} `{sites}` | {cells} |", flush=True)


def series() -> None:
    print("\n| correlator | order | time | peak memory | baseline |\n|---|---|---|---|---|")
    for geometry, sites, order, baseline in SERIES:
        cells = row(
            f"lattice.expand({{!r}}, {order}, {{!r}}, correlator=True).text", geometry, sites, baseline
        )
        print(f"| {geometry} `{sites}` | {order} | {cells} |", flush=True)


if __name__ == "__main__":
    values()
    series()
