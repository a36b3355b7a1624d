"""The leading term of a height above 1 with a distant one or an arrow, from a cold start, and its table.

The baseline is the same request with a height 1 at the second site, which the grove theorem gives.
"""

from cold import cold

ROWS = [  # the request, and its baseline
    *((f"{a}@0,0 {b}@x,y", f"{a}@0,0 1@x,y") for a, b in [(2, 2), (2, 3), (3, 3), (4, 4)]),
    *((f"{a}@0,0 {a}@x,y omega@u,v", f"{a}@0,0 1@x,y omega@u,v") for a in (2, 4)),
    ("2@0,0 arrow@x,y:x+1,y", "2@0,0 1@x,y"),
]


def main() -> None:
    print("| correlator to order 4 | time | peak memory | with a height 1 |\n|---|---|---|---|")
    for row in ROWS:
        cost, baseline = (cold(f"lattice.expand('{sites}', 4, correlator=True).text") for sites in row)
        print(f"| `{row[0]}` | {cost} | {baseline.seconds:.2g} s |")
    derived = cold("derive([(2, 2)])", "from lattice.heights.distant.derivation import derive")
    print(f"| the functional of (2, 2), without the table | {derived} | |")


if __name__ == "__main__":
    main()
