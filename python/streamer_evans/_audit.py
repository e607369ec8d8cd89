"""Verdicts on claimed values: those in a file, or those of the paper."""

import os.path
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from . import _native
from ._enclosure import Enclosure
from ._numbers import Number, check_digits, spell, spell_optional
from ._progress import Progress, Terms
from ._result import Path, Plotted, enclosure
from .errors import BadInput, Refuted, Undecided


@dataclass(frozen=True)
class Finding:
    """One claim and its verdict.

    Attributes:
        quantity: Its key, like `k_0`.
        printed: The claimed value, as text.
        verdict: What the enclosure says of the claim.
        enclosure: Holds the true value, if that could be proved.
        details: Its whole entry in `audit --json`, with the point, the line and any reason or note.
    """

    quantity: str
    printed: str
    verdict: Literal["confirmed", "refuted", "undecided"]
    enclosure: Enclosure | None
    details: dict[str, Any]


class Audit(Plotted):
    """The verdicts on a list of claims. It prints as a table, and plots the claims over the curve."""

    @property
    def findings(self) -> list[Finding]:
        """One for each claim that could be read."""
        return [
            Finding(
                claim["quantity"],
                claim["printed"],
                claim["verdict"],
                enclosure(claim["enclosure"]) if "enclosure" in claim else None,
                claim,
            )
            for claim in self.to_dict()["claims"]
        ]

    @property
    def passed(self) -> bool:
        """Whether each row was read, and each claim is confirmed or listed as a known one of the paper."""
        return self._data["objection"] is None

    @property
    def markdown(self) -> str | None:
        """The report on the paper, if this is the `main` part of its audit."""
        text: str | None = self._data["markdown"]
        return text

    def require(self) -> None:
        """Raises `BadInput`, `Refuted` or `Undecided` with the first cause, unless the audit `passed`."""
        __tracebackhide__ = True
        if not self.passed:
            kind, message = self._data["objection"]
            raise {"bad_rows": BadInput, "refuted": Refuted, "undecided": Undecided}[kind](message)

    def __bool__(self) -> bool:
        return self.passed


def audit(
    path: Path,
    *,
    tolerance: Number = 0,
    absolute_tolerance: Number = 0,
    field: Number | None = None,
    diffusion: Number | None = None,
    ionization: str = "townsend",
    sheet: str | None = None,
    digits: int | None = None,
    time_limit: float | None = None,
    progress: Progress = None,
) -> Audit:
    """Checks the claims in a table against proved enclosures. A refuted claim is a finding, not an error.

    Args:
        path: A table in text, or a workbook.
        tolerance: Widens each claim by this fraction of its value, like `0.02` or `"2%"`.
        absolute_tolerance: Widens each claim by this amount.
        field: E∞, for rows that give none.
        diffusion: D, for rows that give none.
        ionization: The law, for rows that name none.
        sheet: The sheet of a workbook, if several hold claims.
        digits: As for `Front`.
        time_limit: As for `Front`.
        progress: As for `Front`.
    """
    path = os.path.abspath(path)
    options = {
        "path": path,
        "tolerance": spell(tolerance),
        "absolute_tolerance": spell(absolute_tolerance),
        "field": spell_optional(field),
        "diffusion": spell_optional(diffusion),
        "ionization": ionization,
        "sheet": sheet,
    }
    result = Audit(Terms(progress, time_limit), partial(_native.audit_file, options, check_digits(digits)))
    result._inputs = (path,)
    return result


def audit_paper(
    part: Literal["main", "table", "long"] = "main",
    *,
    digits: int | None = None,
    time_limit: float | None = None,
    progress: Progress = None,
) -> Audit:
    """Checks the numbers of the paper: the `main` list, its `table` alone, or the `long` proofs."""
    return Audit(Terms(progress, time_limit), partial(_native.audit_paper, part, check_digits(digits)))
