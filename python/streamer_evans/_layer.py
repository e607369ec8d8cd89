"""The diffusion layer that is left of a front as D → 0."""

from decimal import Decimal
from fractions import Fraction
from functools import partial

from . import _native
from ._enclosure import Enclosure
from ._numbers import Number, check_digits, exact, spell
from ._progress import Progress, Terms
from ._result import Growth, Result, Sampled, Solver


class LayerCurve(Sampled):
    """One branch s(K) of the layer. It changes sign once, and stays above −K² until its end."""

    @property
    def k_from(self) -> Decimal | Fraction:
        """The wave number at which the proved branch starts."""
        return exact(self._data["k_from"])

    @property
    def k_0(self) -> Enclosure:
        """K₀, the only zero of s on the branch."""
        return self._enclosure("k_0")

    @property
    def k_end(self) -> Enclosure:
        """Where the branch meets s = −K²."""
        return self._enclosure("k_end_limit")

    def at(self, k: Number) -> Enclosure:
        """s(K), for K from `k_from` to below the end."""
        return Enclosure(*self._proof.enclose([spell(k)])[0])

    def _repr_svg_(self) -> str:
        return self.plot().svg()


class Layer(Result):
    """The diffusion layer, with wave numbers K in units of Λ* and growth rates in units of f(|E∞|).

    It has no parameter. That the full problem tends to it as D → 0 is a formal argument,
    except for k₀ in a `region`.
    """

    def __init__(
        self, *, digits: int | None = None, time_limit: float | None = None, progress: Progress = None
    ) -> None:
        """Proves a neutral wave number. The options are those of `Front`."""
        self._layer = Solver(_native.Layer, check_digits(digits))
        super().__init__(Terms(progress, time_limit), self._layer.summary)

    @property
    def k_0_limit(self) -> Enclosure:
        """K₀: the layer has a mode with s = 0 at this wave number."""
        return self._enclosure("k_0_limit")

    @property
    def isolation(self) -> Enclosure:
        """An interval that holds no other neutral wave number."""
        return self._enclosure("isolation")

    def growth(self, k: Number) -> Growth:
        """Encloses a simple, locally unique growth rate at the wave number `k` ≥ 1e-9."""
        return Growth(Result(self._terms, partial(self._layer.ask, "growth", (spell(k),))))

    def curve(self) -> LayerCurve:
        """Proves the curve of the layer, up to its end."""
        return LayerCurve(self._terms, partial(self._layer.ask, "curve", ()))
