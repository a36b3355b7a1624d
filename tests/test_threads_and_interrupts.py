"""`lattice` and `lcft` give the serial result from any thread, and after any interrupt."""

import gc
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count

import flint
import mpmath
import pytest
import sympy

import lattice
import lcft

X, Y = sympy.symbols("x y")


def series(sites, order, geometry="plane", **values):
    result = lattice.expand(sites, order, geometry, correlator=True)
    return str(result), result.text, result.latex(), result.to_mpmath(**values)


def value(sites, **options):
    result = lattice.correlator(sites, **options)
    return result.value, result.error, result.to_mpmath(), float(result.to_sympy())


def conformal(sites, geometry="plane"):
    result = lcft.correlator(sites, geometry)
    return str(result), result.latex(), result.to_mpmath(x=3, y=4.5, **dict.fromkeys(result.constants, 0.5))


SERIES = [partial(series, f"{height}@0,0 1@r,0", 6, r=10.0) for height in (2, 3, 4)]
VALUES = [partial(value, "2@0,0 1@30,7", digits=digits) for digits in (10, 60, 150, 400)]
VALUES += [partial(value, "2@0,0 1@5000,7"), partial(value, "2@0,0 2@1,0", exact=True)]
VALUES += [partial(value, "2@1,1 1@9,9", geometry="grid-12x12")]
CONFORMAL = [partial(conformal, f"{height}@0,0 1@x,y") for height in (1, 2, 3)]
CONFORMAL += [partial(lcft.violated_equations, "1@0,0 1@x,y", 1 / (X**2 + Y**2))]
MIXED = [*VALUES[:2], partial(series, "2@0,0 1@x,y", 4, x=3, y=4.0), *CONFORMAL[:2], VALUES[4]]


def forget():
    """Empty every cache that a module of the two packages holds."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in ("lattice", "lcft"):
            for member in vars(module).values():
                getattr(member, "cache_clear", lambda: None)()


@pytest.fixture
def frequent_switches():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(before)


@pytest.mark.usefixtures("frequent_switches")
@pytest.mark.parametrize(
    "calls", [SERIES, VALUES, CONFORMAL, MIXED], ids=["series", "values", "cft", "mixed"]
)
def test_threads_give_the_serial_results(calls):
    forget()
    serial = [call() for call in calls]
    forget()
    with ThreadPoolExecutor(len(calls)) as pool:
        assert list(pool.map(lambda call: call(), calls)) == serial
    assert [call() for call in calls] == serial
    assert gc.isenabled()


def test_the_precision_of_mpmath_is_never_set(monkeypatch):
    """It belongs to the process, so even a passing change would reach the user's other threads."""
    context = type(mpmath.mp)
    for name in ("prec", "dps"):
        monkeypatch.setattr(context, name, property(getattr(context, name).fget), raising=False)
    forget()
    assert all(call() for call in [*MIXED, *VALUES, partial(conformal, "2@0,y", "uhp-open")])


def interrupted(call, after):
    """Run the call with Ctrl-C pressed as its Python function number `after` begins; tell whether it was."""
    calls = count(1)

    def trace(frame, event, argument):
        # An exception in a generator that is being discarded would be dropped.
        if next(calls) >= after and not frame.f_code.co_flags & 0x20:
            raise KeyboardInterrupt

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(before)
    return False


@pytest.mark.parametrize("call", [SERIES[0], VALUES[0], VALUES[4], VALUES[5], VALUES[6], CONFORMAL[1]])
def test_an_interrupt_leaves_nothing_half_written(call):
    forget()
    serial, precision = call(), flint.ctx.prec
    forget()
    after = 5
    while interrupted(call, after):
        assert flint.ctx.prec == precision
        assert gc.isenabled()
        after *= 2
    assert after > 100
    with ThreadPoolExecutor(1) as pool:  # another thread, which would wait for a lock that was kept
        assert pool.submit(call).result(timeout=60) == serial


def test_a_derivation_that_runs_out_of_time_leaves_nothing_half_written():
    forget()
    serial = lcft.correlator("2@0,0 1@x,y")
    forget()
    for attempt in count():
        try:
            result = lcft.correlator("2@0,0 1@x,y", time_limit=1e-4 * 2**attempt)
            break
        except lcft.UndecidedError:
            continue
    assert attempt > 0
    assert result == serial


def test_time_spent_waiting_for_other_threads_is_not_counted_against_a_derivation():
    with lcft.functions.budget.time_limit(0.05):
        threading.Event().wait(0.1)
        assert lcft.functions.budget.check_time() is None


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_process_forked_while_another_thread_computes_can_compute():
    script = """
import os, signal, threading, lattice
from sandpile_lcft.lock import LOCK
holder = threading.Thread(target=LOCK.acquire)
holder.start(); holder.join()
if not os.fork():
    signal.alarm(20)
    print(lattice.probability("1@0,0", digits=3), flush=True)
    os._exit(0)
os.wait()
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "0.0736\n"
