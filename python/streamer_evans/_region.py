"""The neutral wave number at every point of a box."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

from . import _native
from ._enclosure import Enclosure
from ._numbers import Number, exact, spell
from ._progress import Progress, Terms
from ._result import Path, Plotted, enclosure
from .errors import BadInput

Ends: TypeAlias = tuple[Decimal | Fraction, Decimal | Fraction]


def _ends(ends: Mapping[str, str]) -> Ends:
    return exact(ends["lo"]), exact(ends["hi"])


def _range(values: Number | Sequence[Number]) -> tuple[str, str]:
    if isinstance(values, str):
        values = values.split(":")
    ends = [spell(end) for end in values] if isinstance(values, Sequence) else [spell(values)]
    if len(ends) not in (1, 2):
        raise BadInput(f"a range is one number or its two ends, not {len(ends)} numbers")
    return ends[0], ends[-1]


class RegionCell(NamedTuple):
    """A part of a box. `bounds` holds k₀/Λ* on it, and `window` holds no other neutral k/Λ*."""

    field: Ends
    diffusion: Ends
    bounds: Enclosure
    slope: Enclosure
    window: Ends


class Region(Plotted):
    """At every point of a box there is, up to translation, one front of the speed v* with σ > 0.

    It has a neutral k₀. That k₀ is the largest unstable wave number is proved only with `largest=True`.
    """

    @property
    def k_0_scaled(self) -> Enclosure:
        """Holds k₀/Λ* at every point of the box."""
        return self._enclosure("k_0_scaled")

    @property
    def slope(self) -> Enclosure:
        """Holds the change of k₀/Λ* between two points of one field, over that of ε = DΛ*/|E∞|."""
        return self._enclosure("slope")

    @property
    def k_0_limit(self) -> Enclosure | None:
        """For a box from D = 0, the limit K₀ of k₀/Λ*. Then `slope` holds (k₀/Λ* − K₀)/ε."""
        return self._enclosure("k_0_limit") if "k_0_limit" in self._data else None

    @property
    def unstable_from(self) -> Decimal | Fraction | None:
        """With `largest`, each k from this times Λ* up to k₀ is unstable, and none from k₀ on."""
        start = self._data["unstable_from"]
        return None if start is None else exact(start)

    @property
    def cells(self) -> list[RegionCell]:
        """The parts of the box. The bounds of each are at most 1e-3 wide."""
        return [
            RegionCell(
                _ends(cell["field"]),
                _ends(cell["diffusion"]),
                enclosure(cell["bounds"]),
                enclosure(cell["slope"]),
                _ends(cell["window"]),
            )
            for cell in self._data["cells"]
        ]

    def _repr_svg_(self) -> str:
        return self.plot().svg()


def region(
    field: Number | Sequence[Number],
    diffusion: Number | Sequence[Number],
    *,
    largest: bool = False,
    csv: Path | None = None,
    time_limit: float | None = None,
    progress: Progress = None,
) -> Region:
    """Proves the front and bounds of k₀/Λ* for every (E∞, D) in a box, for Townsend's law.

    Each range is a pair of ends, or one number. A range of D from 0 means every D > 0 in it. The file
    `csv` gets each cell as soon as it is proved, and a run that was stopped resumes from it.
    With `largest`, it also proves that k₀ is the largest unstable wave number.
    """
    prove = partial(_native.region, _range(field), _range(diffusion), largest, csv)
    return Region(Terms(progress, time_limit), prove)
