"""The terms of a proof: where its progress goes, and how long it may take."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic
from typing import Any, NamedTuple, TypeAlias

from .errors import BadInput

Listener: TypeAlias = Callable[[str, int, int], object]
Progress: TypeAlias = bool | Listener | None
"""`None` shows a bar in a terminal or a notebook, `True` always, and `False` never.

A function is called now and then with the stage, the units that are done, and their total or 0.
An exception in it stops the proof.
"""

# A proof that ends within this many seconds shows no bar.
_DELAY = 0.3


class Call(NamedTuple):
    """What the extension needs to know of one call."""

    listener: Listener | None = None
    time_limit: float | None = None


def _is_watched() -> bool:
    """Whether standard error is a terminal, or this is the kernel of a notebook."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (sys.stderr is not None and sys.stderr.isatty())


class _Bar:
    """One bar of tqdm for each stage."""

    def __init__(self) -> None:
        self._start = monotonic()
        self._stage: tuple[str, int] | None = None
        self._bar: Any = None

    def show(self, stage: str, done: int, total: int) -> None:
        if monotonic() - self._start < _DELAY:
            return
        if (stage, total) != self._stage:
            self.close()
            with warnings.catch_warnings():
                # A notebook without widgets gets a bar of text, and needs no warning of that.
                warnings.simplefilter("ignore")
                from tqdm.auto import tqdm
            self._stage = stage, total
            self._bar = tqdm(desc=stage, total=total or None, initial=done, unit="", leave=False, miniters=0)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def check_time_limit(seconds: float | None) -> float | None:
    """Refuses a limit that is not positive."""
    if seconds is not None and not seconds > 0:
        raise BadInput(f"a time limit is a positive number of seconds, not {seconds}")
    return seconds


@dataclass(frozen=True)
class Terms:
    """The `progress` and the `time_limit` that hold for each call."""

    progress: Progress = None
    time_limit: float | None = None

    def __post_init__(self) -> None:
        check_time_limit(self.time_limit)

    @contextmanager
    def call(self) -> Iterator[Call]:
        """One call, whose bar is removed at the end."""
        if callable(self.progress):
            yield Call(self.progress, self.time_limit)
            return
        bar = _Bar()
        is_shown = _is_watched() if self.progress is None else self.progress
        try:
            yield Call(bar.show if is_shown else None, self.time_limit)
        finally:
            bar.close()

    def __reduce__(self) -> tuple[Any, ...]:
        """A listener stays in its process."""
        return Terms, (None if callable(self.progress) else self.progress, self.time_limit)
