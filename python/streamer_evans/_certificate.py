"""Certificates, and their second proof."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, NamedTuple

from . import _native
from ._progress import Progress, Terms


class Verification(NamedTuple):
    """The statements that were proved again, and those among them that needed new witnesses."""

    verified: list[str]
    replanned: list[str]


class Certificate:
    """Statements with their witnesses. Nothing in it is trusted until `verify` returns."""

    def __init__(self, text: str) -> None:
        """Reads the text of a certificate. A malformed one is `BadInput`."""
        self._certificate = _native.Certificate(text)

    @staticmethod
    def read(path: str | os.PathLike[str]) -> Certificate:
        """Reads a file, as `write` or `--certificate` made it."""
        return Certificate(_native.Certificate.read_text(path))

    def write(self, path: str | os.PathLike[str]) -> None:
        """Replaces the file atomically."""
        _native.write_text(path, self.to_json())

    def to_json(self) -> str:
        """The text of the file."""
        return self._certificate.json()

    @property
    def statements(self) -> list[str]:
        """What it claims, in words."""
        return self._certificate.statements()

    def verify(
        self,
        only: str | Iterable[str] = (),
        *,
        strict: bool = False,
        time_limit: float | None = None,
        progress: Progress = None,
    ) -> Verification:
        """Proves the statements again in another arithmetic. One that does not hold raises `Rejected`.

        Args:
            only: The kinds to check, like `"front"` or `["front", "growth"]`. The default is all.
            strict: Uses only the witnesses in the certificate, and never plans new ones.
            time_limit: As for `Front`.
            progress: As for `Front`.
        """
        kinds = only.split(",") if isinstance(only, str) else list(only)
        with Terms(progress, time_limit).call() as call:
            return Verification(*self._certificate.verify(kinds, strict, call))

    def __repr__(self) -> str:
        return "\n".join(f"Claimed: {words}" for words in self.statements)

    def __reduce__(self) -> tuple[Any, ...]:
        return Certificate, (self.to_json(),)
