"""Real gases, in SI units."""

import os.path
import warnings
from functools import partial

from . import _native
from ._enclosure import Enclosure
from ._front import Front
from ._numbers import Number, check_digits, spell, spell_optional
from ._progress import Progress, Terms
from ._result import Path, Plotted
from .errors import GasWarning


class PhysicalFront(Plotted):
    """A front in a gas, and the scales of its branch s(k) from k = 0.

    The proof is for the inputs as it prints them; their own uncertainty is not included.
    Its plot shows α and η, with the table that they were fitted to.
    """

    _digits: int | None

    @property
    def speed(self) -> Enclosure:
        """The speed of the front, in m/s."""
        return self._enclosure("speed")

    @property
    def fastest_wavelength(self) -> Enclosure:
        """The wavelength that grows fastest, in m."""
        return self._enclosure("fastest_wavelength")

    @property
    def growth_time(self) -> Enclosure:
        """The time in which it grows by the factor e, in s."""
        return self._enclosure("growth_time")

    @property
    def shortest_wavelength(self) -> Enclosure:
        """The end of the branch's unstable band, in m. With `band=True`, no shorter ripple grows at all."""
        return self._enclosure("shortest_wavelength")

    @property
    def longest_wavelength(self) -> Enclosure | None:
        """With `band=True`, the wavelength in m up to which the branch is the only unstable mode."""
        return self._enclosure("longest_wavelength") if "longest_wavelength" in self._data else None

    @property
    def notes(self) -> list[str]:
        """Where the coefficients come from, and what was done to them. They belong beside any result."""
        return list(self._data["notes"])

    def dimensionless(self) -> Front:
        """Proves the same front in the units of the paper, for its curve or its spectrum."""
        return Front(
            self._data["field"],
            self._data["diffusion"],
            ionization=self._data["ionization"],
            digits=self._digits,
            time_limit=self._terms.time_limit,
            progress=self._terms.progress,
        )


def _warn(message: str) -> None:
    # The caller of `physical` is past this, `Result._proof`, `Result.__init__` and `physical`.
    warnings.warn(message, GasWarning, stacklevel=5)


def physical(
    field: Number,
    *,
    gas: str | None = None,
    table: Path | None = None,
    alpha: str | None = None,
    alpha_0: Number | None = None,
    field_0: Number | None = None,
    ionization: str | None = None,
    attachment: Number | None = None,
    mobility: Number | None = None,
    diffusion: Number | None = None,
    pressure: Number | None = None,
    temperature: Number | None = None,
    band: bool = False,
    digits: int | None = None,
    time_limit: float | None = None,
    progress: Progress = None,
) -> PhysicalFront:
    """Proves the speed of a front and the scales of its instability, in a real gas.

    A value may carry a unit, like `"-80kV/cm"`, `"-300Td"` or `"760Torr"`. Without one it is in SI.
    In a formula, `E` is the strength of the field in V/m. Give one of `gas`, `table`, `alpha` and `alpha_0`.

    Args:
        field: The field ahead of the front. It is negative.
        gas: A gas that is built in: `air`.
        table: Transport data of afivo-streamer, or output of BOLSIG+. Formulas are fitted to it.
        alpha: A formula for the ionization coefficient, in 1/m.
        alpha_0: α₀ in Townsend's law α₀·exp(−E₀/|E|).
        field_0: E₀ in that law.
        ionization: Another law for α/α₀, as for `Front`.
        attachment: A formula for the attachment coefficient, in 1/m.
        mobility: That of the electrons, or a formula. Air and tables have their own.
        diffusion: Their diffusion coefficient, likewise.
        pressure: For air, a table or a field in Td. The default is the table's own, or 1 bar.
        temperature: Likewise; the default is the table's own, or 300 K.
        band: Whether to prove too that no other mode grows, up to a long wavelength. That takes far longer.
        digits: As for `Front`.
        time_limit: As for `Front`.
        progress: As for `Front`.
    """
    table = None if table is None else os.path.abspath(table)
    values = {
        "alpha_0": alpha_0,
        "field_0": field_0,
        "attachment": attachment,
        "mobility": mobility,
        "diffusion": diffusion,
        "pressure": pressure,
        "temperature": temperature,
    }
    options = {"field": spell(field), "gas": gas, "table": table, "alpha": alpha, "ionization": ionization}
    options |= {name: spell_optional(value) for name, value in values.items()}
    question = partial(_native.physical, {**options, "band": band}, check_digits(digits), _warn)
    front = PhysicalFront(Terms(progress, time_limit), question)
    front._digits, front._inputs = digits, () if table is None else (table,)
    return front
