"""Series from a cold start, sympy's import and the written form included, and their growth with the order.

The height is 4, which needs the most groves. The baseline is the paper's order for the same request.
"""

from cold import Cost, cold

ROWS = [  # geometry, sites, order, the paper's order
    ("plane", "4@0,0 1@x,y", 12, 6),
    ("plane", "4@0,0 1@2*r,r", 12, 6),
    ("plane", "4@0,0 1@x2,y2 1@x3,y3", 8, 6),
    ("plane", "4@0,0 1@r,0 1@0,r 1@2*r,3*r", 8, None),
    ("uhp-closed", "4@0,y", 10, 4),
    ("duhp-closed", "4@0,y", 10, 4),
    ("uhp-open", "4@0,y 1@x,1", 6, 4),
    ("uhp-closed", "4@0,y1 1@x,y2", 6, 4),
    ("duhp-closed", "4@0,y1 1@x,y2", 4, None),
]


def series(geometry: str, sites: str, order: int) -> Cost:
    return cold(f"lattice.expand('{sites}', {order}, '{geometry}', correlator=True).text")


def main() -> None:
    print("| correlator | order | time | peak memory | at the paper's order |")
    print("|---|---|---|---|---|")
    for geometry, sites, order, printed in ROWS:
        baseline = f"{series(geometry, sites, printed).seconds:.2g} s at {printed}" if printed else ""
        print(f"| {geometry} `{sites}` | {order} | {series(geometry, sites, order)} | {baseline} |")
    print("\n| order of plane `4@0,0 1@x,y` | time | peak memory |\n|---|---|---|")
    for order in (4, 6, 8, 12, 16, 20):
        print(f"| {order} | {series('plane', '4@0,0 1@x,y', order)} |")


if __name__ == "__main__":
    main()
