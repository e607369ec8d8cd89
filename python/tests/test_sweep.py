"""However a sweep runs, it writes the file of the command line."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import streamer_evans as se


def run(out: Path, executor: Executor | None = None, shard: str = "1/1") -> se.Sweep:
    fields, diffusions = np.array([-1.0, -1.5, -2.0]), (0, "0.1", Fraction(1, 3))
    return se.sweep(
        out,
        field=fields,
        diffusion=diffusions,
        k=0.1,
        quantities="lambda_star,s",
        executor=executor,
        shard=shard,
    )


@pytest.fixture(scope="module")
def expected(cli: Callable[..., str], tmp_path_factory: pytest.TempPathFactory) -> bytes:
    path = tmp_path_factory.mktemp("sweep") / "expected.csv"
    words = "sweep --field -1,-1.5,-2 --diffusion 0,0.1,1/3 -k 0.1 --quantities lambda_star,s --out"
    cli(words, path, status=1)
    return path.read_bytes()


def test_shards_merge_and_rows_are_exact(expected: bytes, tmp_path: Path) -> None:
    shards = [run(tmp_path / f"{index}.jsonl", shard=f"{index}/2").path for index in (1, 2)]
    whole = se.merge(shards, tmp_path / "whole.csv")
    assert Path(whole.path).read_bytes() == expected
    rows = list(whole)
    assert (len(rows), len(whole), whole.all_proved) == (18, 18, False)
    assert (rows[0].status, rows[0].enclosure) == ("no_such_quantity", None)
    assert (rows[5].diffusion, rows[5].enclosure) == (Fraction(1, 3), se.Front(-1, "1/3").growth(0.1))


@pytest.mark.usefixtures("curve")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_processes_that_fork_after_a_proof_resume_a_file(expected: bytes, tmp_path: Path) -> None:
    path = tmp_path / "sweep.csv"
    path.write_bytes(expected[: len(expected) // 2])
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as executor:
        assert run(path, executor).to_dict()["resumed"] > 0
    assert path.read_bytes() == expected


def test_rows_are_saved_while_the_executor_works(expected: bytes, tmp_path: Path) -> None:
    path = tmp_path / "sweep.csv"
    seen: list[bytes] = []

    class Lazy(Future[Any]):
        """The second batch looks at the file when it is waited for, and is then lost."""

        def result(self, timeout: float | None = None) -> Any:
            seen.append(path.read_bytes())
            raise BrokenExecutor

    class Failing(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *arguments: Any, **options: Any) -> Future[Any]:
            self.submitted += 1
            return super().submit(*arguments, **options) if self.submitted == 1 else Lazy()

    with Failing(1) as executor, pytest.raises(BrokenExecutor):
        run(path, executor)
    assert seen == [b"".join(expected.splitlines(keepends=True)[:3])]


def test_another_file_is_refused_before_any_work(tmp_path: Path) -> None:
    path = tmp_path / "notes.csv"
    path.write_text("a,b\n1,2\n")
    closed = ThreadPoolExecutor()
    closed.shutdown()
    with pytest.raises(se.BadInput):
        run(path, closed)
    assert path.read_text() == "a,b\n1,2\n"


def test_a_dask_cluster_survives_a_killed_worker(expected: bytes, tmp_path: Path) -> None:
    grave = tmp_path / "killed"

    class KillOneWorker(WorkerPlugin):
        """The first worker to start a second batch kills its own process."""

        started = 0

        def transition(self, key: object, start: str, finish: str, **_: object) -> None:
            self.started += finish == "executing"
            if self.started == 2 and not grave.exists():
                grave.touch(exist_ok=False)
                os.kill(os.getpid(), signal.SIGKILL)

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": str(tmp_path)}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        client.register_plugin(KillOneWorker())
        run(tmp_path / "sweep.csv", client.get_executor())
    assert grave.exists()
    assert (tmp_path / "sweep.csv").read_bytes() == expected
