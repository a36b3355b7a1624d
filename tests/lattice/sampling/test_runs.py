import json
import os
import shutil
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
import psutil
import pytest

import lattice
from lattice.sampling import cluster as remote
from lattice.sampling.box import Box
from lattice.sampling.experiment import batch_size, measure_batch
from lattice.sampling.moments import Moments
from lattice.sampling.store import RunStore
from sandpile_lcft.processes import dismiss

#: Fourteen whole batches and a part of one.
REQUEST = {"sites": "2@2,2 3@3,4", "geometry": "grid-5x4", "correlator": True, "seed": 7, "samples": 240_000}
BATCH = batch_size(Box("grid-5x4", 5, 4))


@cache
def uninterrupted():
    return lattice.sample(**REQUEST)


def resumed(directory, **changes):
    """The result, and the number of samples that it started from."""
    done = []
    result = lattice.sample(**REQUEST | changes, run=directory, progress=lambda count, _: done.append(count))
    return result, done[0]


@pytest.mark.parametrize("workers", [2, 3])
def test_a_seed_gives_the_same_result_on_any_number_of_workers(workers):
    assert lattice.sample(**REQUEST, workers=workers) == uninterrupted()


def test_another_seed_gives_another_result():
    assert lattice.sample(**REQUEST | {"seed": 8}).value != uninterrupted().value


def test_progress_climbs_from_nothing_to_the_total():
    calls = []
    lattice.sample(**REQUEST | {"samples": 2 * BATCH + 5}, progress=lambda *call: calls.append(call))
    assert calls == [(done, 2 * BATCH + 5) for done in (0, BATCH, 2 * BATCH, 2 * BATCH + 5)]


def test_a_killed_run_leaves_no_worker_and_resumes_to_the_same_result(tmp_path):
    script = f"""
import os, signal, lattice, lattice.sampling.runs
lattice.sampling.runs.SECONDS_BETWEEN_SAVES = 0
def die(done, total):
    if done == {3 * BATCH}:
        os.kill(os.getpid(), signal.SIGKILL)
lattice.sample(**{REQUEST!r}, workers=2, run={str(tmp_path)!r}, progress=die)
"""
    # The pipe closes only when the workers, which inherit it, have ended too.
    killed = subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE, timeout=120, check=False)
    assert killed.returncode == -signal.SIGKILL
    assert resumed(tmp_path) == (uninterrupted(), 3 * BATCH)


def test_an_interrupted_run_keeps_all_it_has_done(tmp_path):
    def interrupt(done, total):
        if done == 2 * BATCH:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lattice.sample(**REQUEST, run=tmp_path, progress=interrupt)
    assert resumed(tmp_path, workers=2) == (uninterrupted(), 2 * BATCH)


def test_a_finished_run_goes_further_to_the_result_of_a_fresh_one(tmp_path):
    resumed(tmp_path / "new" / "run", samples=BATCH + 100)
    assert resumed(tmp_path / "new" / "run") == (uninterrupted(), BATCH)
    assert resumed(tmp_path / "new" / "run") == (uninterrupted(), 14 * BATCH)


def test_a_save_that_fails_halfway_leaves_the_last_one_whole(tmp_path, monkeypatch):
    def full_disk(file, **arrays):
        file.write(b"half")
        raise OSError(28, "No space left on device")

    resumed(tmp_path, samples=BATCH)
    with monkeypatch.context() as patch:
        patch.setattr(np, "savez", full_disk)
        with pytest.raises(lattice.InputError, match="No space left"):
            resumed(tmp_path, samples=2 * BATCH)
    assert os.listdir(tmp_path) == ["run.npz"]
    assert resumed(tmp_path) == (uninterrupted(), BATCH)


def test_threads_that_save_one_run_at_once_leave_it_whole(tmp_path):
    store = RunStore(tmp_path, {})
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(store.save, [Moments.empty(3)] * 40))
    assert (store.open(3).count, os.listdir(tmp_path)) == (0, ["run.npz"])


def test_a_run_stored_by_the_first_release_resumes_to_the_result_of_a_fresh_one(tmp_path):
    """Never regenerate the stored run: it stands for those on users' disks."""
    shutil.copytree(Path(__file__).parent / "run-version-1", tmp_path / "run")
    request = {"sites": "2@0,1 3@1,3", "geometry": "uhp-closed", "box": 20, "samples": 15_000}
    result, started_from = resumed(tmp_path / "run", **request)
    fresh = lattice.sample(**REQUEST | request)
    assert started_from == 10_485
    assert (result.value, result.error) == pytest.approx((fresh.value, fresh.error), rel=1e-10)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seed": 8}, "seed 7 and not 8"),
        ({"sites": "2@2,2"}, "with sites"),
        ({"correlator": False}, "with measurement"),
        ({"geometry": "grid-5x5"}, "with geometry"),
        ({"samples": 100}, f"already holds {BATCH}"),
    ],
)
def test_a_stored_run_refuses_another_request_and_is_left_alone(tmp_path, changes, message):
    resumed(tmp_path, samples=BATCH)
    before = (tmp_path / "run.npz").read_bytes()
    with pytest.raises(lattice.InputError, match=message):
        resumed(tmp_path, **changes)
    assert (tmp_path / "run.npz").read_bytes() == before


def test_a_damaged_run_is_refused_or_reads_the_same_and_is_never_overwritten(tmp_path):
    result = resumed(tmp_path, samples=BATCH)
    path = tmp_path / "run.npz"
    whole, refusals = path.read_bytes(), 0
    flipped = [whole[:i] + bytes([whole[i] ^ 4]) + whole[i + 1 :] for i in range(0, len(whole), 7)]
    for damaged in [b"", b"text", whole[:-30], *flipped]:
        path.write_bytes(damaged)
        try:
            assert resumed(tmp_path, samples=BATCH) == (result[0], BATCH)
        except lattice.InputError:
            refusals += 1
        assert path.read_bytes() == damaged
    assert refusals > len(flipped) / 2


def test_a_run_of_a_later_format_is_refused_by_its_version(tmp_path):
    np.savez(tmp_path / "run.npz", header=json.dumps({"version": 2}))
    with pytest.raises(lattice.InputError, match="format version 2"):
        resumed(tmp_path)


def test_a_file_in_place_of_the_directory_is_refused_before_any_sampling(tmp_path):
    (tmp_path / "file").write_text("kept")
    with pytest.raises(lattice.InputError, match="cannot save the run"):
        resumed(tmp_path / "file", samples=10**12)
    assert (tmp_path / "file").read_text() == "kept"


def test_a_local_worker_that_dies_ends_the_run_with_its_samples_kept(tmp_path):
    dismiss()
    others = set(psutil.Process().children())

    def kill_a_worker(done, total):
        if done == BATCH:
            (set(psutil.Process().children()) - others).pop().terminate()

    with pytest.raises(lattice.UndecidedError, match="worker process died"):
        lattice.sample(**REQUEST | {"samples": 10**9}, workers=2, run=tmp_path, progress=kill_a_worker)
    result, started_from = resumed(tmp_path)
    assert result == uninterrupted()
    assert started_from >= BATCH


def test_a_worker_of_another_version_refuses_its_batch():
    with pytest.raises(lattice.InputError, match="another version"):
        measure_batch(None, 0, 0, 1, version=0)


def local_cluster(workers):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    return distributed.LocalCluster(n_workers=workers, threads_per_worker=1, silence_logs=50, **loopback)


def test_a_cluster_that_loses_a_worker_midway_gives_the_same_result():
    with local_cluster(2) as cluster:
        victim = cluster.workers[0].process.process
        killed_at = []

        def kill_a_worker(done, total):
            if done == 2 * BATCH:
                os.kill(victim.pid, signal.SIGKILL)
                killed_at.append(done)

        result = lattice.sample(**REQUEST, scheduler=cluster.scheduler_address, progress=kill_a_worker)
    assert (killed_at, victim.exitcode) == ([2 * BATCH], -signal.SIGKILL)
    assert result == uninterrupted()


@pytest.mark.parametrize("symptom", ["error", "silence"])
def test_a_cluster_of_another_version_that_fails_is_told_to_match_it(monkeypatch, symptom):
    def older(client):
        versions = real(client)
        versions["scheduler"]["packages"]["distributed"] = "2020.1.0"
        return versions

    with local_cluster(0) as cluster:
        from distributed import Client

        real = Client.get_versions
        monkeypatch.setattr(Client, "get_versions", older)
        monkeypatch.setattr(remote, "MISMATCH_WAIT_SECONDS", 0)
        if symptom == "error":
            monkeypatch.setattr(Client, "submit", None)
        with pytest.raises(lattice.UndecidedError, match=r"has distributed 2020\.1\.0 .* same versions"):
            lattice.sample(**REQUEST, scheduler=cluster.scheduler_address)


def test_a_scheduler_that_speaks_another_version_is_told_to_match_it():
    with local_cluster(0) as cluster:
        cluster.scheduler.handlers["identity"] = lambda: {}  # as before it took arguments
        with pytest.raises(lattice.InputError, match="same versions"):
            lattice.sample(**REQUEST, scheduler=cluster.scheduler_address)


def test_a_cluster_without_workers_is_given_up(monkeypatch):
    monkeypatch.setattr(remote, "WORKER_WAIT_SECONDS", 0.5)
    with local_cluster(0) as cluster, pytest.raises(lattice.UndecidedError, match="no worker"):
        lattice.sample(**REQUEST, scheduler=cluster.scheduler_address)


def test_an_address_where_no_scheduler_listens_is_refused(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(remote, "CONNECT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(lattice.InputError, match="no Dask scheduler answers"):
            lattice.sample(**REQUEST, scheduler=address)
        with pytest.raises(lattice.InputError, match="not both"):
            lattice.sample(**REQUEST, scheduler=address, workers=2)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(lattice.InputError, match=r"sandpile-lcft\[cluster\]"):
            lattice.sample(**REQUEST, scheduler=address)
