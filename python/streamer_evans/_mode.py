"""The eigenfunction at one wave number."""

from __future__ import annotations

from typing import NamedTuple

from ._enclosure import Enclosure
from ._numbers import Number, spell
from ._result import Sampled


class Perturbation(NamedTuple):
    """An eigenfunction at one position: both densities, the field along the motion, and the potential."""

    sigma: Enclosure
    rho: Enclosure
    field: Enclosure
    potential: Enclosure


class Mode(Sampled):
    """A growth rate with its eigenfunction w. A notebook displays its plot.

    The front plus δ·w(ξ)·exp(st)·cos kx solves the model to first order in δ. At ξ = 0 the ions of w
    equal the derivative of those of the front. A certificate holds the growth rate alone.
    """

    @property
    def s(self) -> Enclosure:
        """The growth rate."""
        return self._enclosure("s")

    @property
    def range(self) -> tuple[float, float]:
        """The least and the largest position at which it is enclosed."""
        return float(self._data["xi_from"]), float(self._data["xi_to"])

    def at(self, xi: Number) -> Perturbation:
        """The eigenfunction at a position `xi` inside `range`."""
        return Perturbation(*(Enclosure(*ends) for ends in self._proof.enclose([spell(xi)])))

    def _repr_svg_(self) -> str:
        return self.plot().svg()
