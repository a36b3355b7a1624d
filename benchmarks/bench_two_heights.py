"""The leading term of two distant heights above 1, from a cold start, and the table that it reads.

The baseline is the same request with a height 1 at the second site, which the grove theorem gives.
"""

from cold import cold

PAIRS = [(2, 2), (2, 3), (3, 3), (4, 4)]


def main() -> None:
    print("| correlator to order 4 | time | peak memory | with a height 1 |\n|---|---|---|---|")
    for a, b in PAIRS:
        cost, baseline = (
            cold(f"lattice.expand('{a}@0,0 {second}@x,y', 4, correlator=True).text") for second in (b, 1)
        )
        print(f"| `{a}@0,0 {b}@x,y` | {cost} | {baseline.seconds:.2g} s |")
    derived = cold("derive([(2, 2)])", "from lattice.heights.distant.derivation import derive")
    print(f"| the functional of (2, 2), without the table | {derived} | |")


if __name__ == "__main__":
    main()
