"""Heights above 1 on a boundary, from a cold start. The baseline has heights 1 at all sites but the first."""

import re

from cold import cold

REQUESTS = [
    "expand('2@0,1 2@x,1', 6, 'uhp-closed', correlator=True).text",
    "expand('3@0,1 3@x,1', 6, 'uhp-closed', correlator=True).text",
    "expand('4@0,1 4@x,1', 6, 'uhp-open', correlator=True).text",
    "expand('2@0,1 2@x,1 2@x+y,1', 6, 'uhp-closed', correlator=True).text",
    "expand('4@0,1 4@x,1 4@x+y,1', 6, 'uhp-open', correlator=True).text",
    "probability('4@0,1 4@300,1 4@1000,1', 'uhp-open')",
]


def main() -> None:
    print("| request | time | peak memory | with heights 1 |\n|---|---|---|---|")
    for request in REQUESTS:
        cost, baseline = (cold(f"lattice.{text}") for text in (request, re.sub(r" \d@", " 1@", request)))
        print(f"| `{request.removesuffix('.text')}` | {cost} | {baseline.seconds:.2g} s |", flush=True)


if __name__ == "__main__":
    main()
