"""`pytest tests/verification/second_judge -rP --cases N --cases-seed S` runs N cases and prints the tally."""

import sys
from collections import Counter

from .cases import drawn_case
from .comparison import compared

#: Caution must not stand in for correctness. A refusal counts as undecided.
MOST_UNDECIDED = 0.05


def pytest_generate_tests(metafunc):
    cases = metafunc.config.getoption("--cases")
    shares = max(2, cases // 2500)
    metafunc.parametrize("indices", [range(k, cases, shares) for k in range(shares)], ids=str)


def test_no_verdict_contradicts_plain_evaluation(indices, pytestconfig):
    seed, verdicts, faults = pytestconfig.getoption("--cases-seed"), Counter(), []
    for index in indices:
        case = drawn_case(seed, index)
        verdict, fault = compared(case)
        verdicts[verdict] += 1
        if fault:
            faults.append(f"case {index} of seed {seed}: {fault}: {case.keys}")
            print(faults[-1], file=sys.stderr, flush=True)  # with -s, a long run shows each as it is found
    without_verdict = (verdicts["undecided"] + verdicts["refused"]) / len(indices)
    print(f"seed {seed}: {dict(sorted(verdicts.items()))}; undecided or refused: {without_verdict:.1%}")
    assert not faults, "\n".join(faults)
    assert without_verdict < MOST_UNDECIDED
    assert min(verdicts["pass"], verdicts["fail"]) > len(indices) / 4
