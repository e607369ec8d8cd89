"""Sweeps over grids of parameters, on this machine or on any executor."""

from __future__ import annotations

import json
import os.path
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, Literal, TypeAlias

from . import _native
from ._enclosure import Enclosure
from ._numbers import Number, check_digits, exact, spell
from ._progress import Call, Progress, Terms, check_time_limit
from ._result import Figure, Path, Reported, enclosure

Grid: TypeAlias = Number | Iterable[Number]

# At most this many batches are with the executor at once.
_WINDOW = 10_000


@dataclass(frozen=True)
class Row:
    """One quantity at one point. It has an `enclosure` if it is proved, and otherwise a `reason`."""

    ionization: str
    field: Decimal | Fraction
    diffusion: Decimal | Fraction
    k: Decimal | Fraction | None
    quantity: str
    status: Literal["proved", "unproved", "no_such_quantity"]
    enclosure: Enclosure | None
    reason: str | None


def read_sweep(path: Path) -> Iterator[Row]:
    """The rows of a sweep's file, with their exact points and ends. They are read, not proved again."""
    return map(_row, _native.Rows(path))


def _row(line: str) -> Row:
    cells = json.loads(line)
    cells.update(fraction.split("=") for fraction in (cells["fractions"] or "").split())
    return Row(
        cells["ionization"],
        exact(cells["field"]),
        exact(cells["diffusion"]),
        None if cells["k"] is None else exact(cells["k"]),
        cells["quantity"],
        cells["status"],
        None if cells["lo"] is None else enclosure(cells),
        cells["reason"],
    )


class Sweep(Reported):
    """A complete file of a sweep. Iterating over it reads its rows."""

    def __init__(self, path: Path, proof: _native.Proof) -> None:
        self.path = os.path.abspath(path)
        self._read(proof)

    def __len__(self) -> int:
        return int(self._data["rows"])

    def __iter__(self) -> Iterator[Row]:
        return read_sweep(self.path)

    @property
    def all_proved(self) -> bool:
        """Whether each row has an enclosure."""
        return int(self._data["proved_rows"]) == len(self)

    def plot(self, path: Path | None = None) -> Figure:
        """k₀/Λ* over the grid, which needs the quantity `k_0`. With a `path`, also writes it."""
        figure = Figure(_native.sweep_figure(self.path))
        if path is not None:
            _native.check_output(path, [self.path])
            figure.write(path)
        return figure


def _grid(grid: Grid) -> str:
    is_list = isinstance(grid, Iterable) and not isinstance(grid, str) and getattr(grid, "shape", 1) != ()
    return ",".join(map(spell, grid)) if is_list and isinstance(grid, Iterable) else spell(grid)


def sweep(
    out: Path,
    *,
    field: Grid,
    diffusion: Grid,
    k: Grid | None = None,
    quantities: str | Iterable[str] = (),
    ionization: str = "townsend",
    digits: int | None = None,
    on_curve: bool = False,
    shard: str = "1/1",
    time_limit: float | None = None,
    executor: Executor | None = None,
    progress: Progress = None,
) -> Sweep:
    """Proves quantities over a grid, and writes the file that the command `sweep` would.

    A grid is a number, a list or an array, or a text like `"0.01:1:9:log"`. A point that cannot be
    proved gets a row with the reason. Rows that are in the file already are kept.

    Args:
        out: The file: JSON Lines if the name ends in `.jsonl`, and otherwise CSV.
        field: The fields E∞ < 0.
        diffusion: The diffusion coefficients D ≥ 0.
        k: The wave numbers, for the quantity `s`.
        quantities: What to prove. The default is `s` with `k`, and otherwise `k_max,s_max,k_0`.
        ionization: As for `Front`.
        digits: As for `Front`.
        on_curve: Also proves that each `s` lies on the branch from k = 0.
        shard: Proves only part I of N, like `"3/8"`. `merge` joins the parts.
        time_limit: The seconds for each row. A run with a longer limit tries it again.
        executor: Proves the rows there, such as on `distributed.Client().get_executor()`. Its workers
            need this package, but not the file. The rows are saved in order, as they arrive.
        progress: As for `Front`.
    """
    options = {
        "field": _grid(field),
        "diffusion": _grid(diffusion),
        "k": None if k is None else _grid(k),
        "quantities": quantities.split(",") if isinstance(quantities, str) else list(quantities),
        "ionization": ionization,
        "digits": check_digits(digits),
        "on_curve": on_curve,
        "shard": shard,
        "time_limit": check_time_limit(time_limit),
    }
    plan = _native.Plan(options)
    _native.check_output(out, [])
    with Terms(progress).call() as call:
        if executor is None:
            return Sweep(out, plan.run(out, call))
        return Sweep(out, _run_on(executor, plan, options, out, call))


def _prove_batch(options: Mapping[str, Any], start: int, stop: int) -> list[str]:
    """What a worker does. The rows depend on nothing else, so a lost batch can be proved again."""
    return _native.Plan(options).prove(start, stop, Call())


def _run_on(
    executor: Executor, plan: _native.Plan, options: Mapping[str, Any], out: Path, call: Call
) -> _native.Proof:
    batches = plan.missing(out)
    done = resumed = plan.rows() - sum(stop - start for start, stop in batches)
    missing = iter(batches)
    pending: deque[Future[list[str]]] = deque()
    try:
        while True:
            for start, stop in islice(missing, _WINDOW - len(pending)):
                pending.append(executor.submit(_prove_batch, options, start, stop))
            if call.listener is not None:
                call.listener("sweeping", done, plan.rows())
            rows = _take_finished(pending)
            report = plan.add(rows, resumed, out)
            done += len(rows)
            if done == plan.rows():
                return report
    finally:
        for future in pending:
            future.cancel()


def _take_finished(pending: deque[Future[list[str]]]) -> list[str]:
    """Waits for the first batch, and takes with it those that follow and have succeeded."""
    rows: list[str] = []
    while pending and (not rows or _has_succeeded(pending[0])):
        rows += pending[0].result()
        pending.popleft()
    return rows


def _has_succeeded(future: Future[list[str]]) -> bool:
    return future.done() and not future.cancelled() and future.exception() is None


def merge(shards: Iterable[Path], out: Path) -> Sweep:
    """Joins all shards of a sweep into the file of a run without shards, or names those that are missing."""
    paths: list[Path] = [shards] if isinstance(shards, str) else list(shards)
    _native.check_output(out, paths)
    return Sweep(out, _native.merge(paths, out))
