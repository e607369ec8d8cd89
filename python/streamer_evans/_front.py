"""A front, and all that can be asked of it."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from . import _native
from ._enclosure import Enclosure
from ._mode import Mode
from ._numbers import Number, check_digits, exact, spell, spell_optional
from ._progress import Call, Progress, Terms
from ._result import Growth, Plotted, Question, Result, Sampled, Solver


class Profile(NamedTuple):
    """The densities of electrons and ions, and the electric field, at one position."""

    sigma: Enclosure
    rho: Enclosure
    field: Enclosure


class Curve(Sampled):
    """One branch s(k), from k = 0 to `k_end`. A notebook displays its plot.

    It rises to its only maximum, falls through a simple zero, and stays above −Dk² until its end.
    """

    @property
    def k_max(self) -> Enclosure:
        """The wave number that grows fastest."""
        return self._enclosure("k_max")

    @property
    def s_max(self) -> Enclosure:
        """Its growth rate."""
        return self._enclosure("s_max")

    @property
    def k_0(self) -> Enclosure:
        """The end of the branch's unstable band 0 < k < k₀."""
        return self._enclosure("k_0")

    @property
    def k_end(self) -> Enclosure:
        """Where the curve meets the continuous spectrum s = −Dk²."""
        return self._enclosure("k_end")

    def at(self, k: Number) -> Enclosure:
        """s(k), for 0 ≤ k < `k_end`. It needs no new proof."""
        return Enclosure(*self._proof.enclose([spell(k)])[0])

    def over(self, start: Number, stop: Number) -> Enclosure:
        """All values of s(k) between two wave numbers."""
        return Enclosure(*self._proof.enclose([spell(start), spell(stop)])[0])

    def _repr_svg_(self) -> str:
        return self.plot().svg()


class SeparateRates(Sampled):
    """Growth rates at 51 wave numbers from 0.001 to 100, for D = 0. Nothing is proved between them."""

    def _repr_svg_(self) -> str:
        return self.plot().svg()


class RisingCurve(Result):
    """A proof that at D = 0 each k > 0 has exactly one positive eigenvalue s(k), which rises strictly."""

    @property
    def crossover_error(self) -> Enclosure:
        """The least over all powers p of the largest relative error of the paper's form (6.4)."""
        return self._enclosure("crossover_error")

    @property
    def crossover_power(self) -> float:
        """A power whose error lies in that enclosure."""
        return float(self._data["crossover_power"])

    def at(self, k: Number) -> Enclosure:
        """s(k), for any k ≥ 0. It needs no new proof, but `Front.growth` is sharper."""
        return Enclosure(*self._proof.enclose([spell(k)])[0])


class Slope(Result):
    """A proof that |s(k) − c*·k − c₃⸝₂·k^(3/2)| ≤ C·k² for all k in (0, k₁]."""

    @property
    def c_star(self) -> Enclosure:
        """c* = lim s(k)/k, from the Evans function."""
        return self._enclosure("c_star")

    @property
    def c_three_halves(self) -> Enclosure:
        """c₃⸝₂, from the Evans function."""
        return self._enclosure("c_three_halves")

    @property
    def c_three_halves_closed_form(self) -> Enclosure:
        """Its closed form, for comparison."""
        return self._enclosure("c_three_halves_closed_form")

    @property
    def remainder_constant(self) -> Enclosure:
        """Holds the least C, so the inequality is true with the upper end."""
        return self._enclosure("remainder_constant")

    @property
    def k_1(self) -> Decimal | Fraction:
        """k₁."""
        return exact(self._data["k_1"])


class Spectrum(Plotted):
    """A count of the eigenvalues with Re s ≥ 0 at one wave number. Its plot is the contour."""

    @property
    def unstable_count(self) -> int:
        """Their number, by multiplicity. None has Re s = 0."""
        return int(self._data["unstable_count"])

    @property
    def radius(self) -> Decimal | Fraction:
        """No eigenvalue with Re s ≥ 0 has |s| ≥ this."""
        return exact(self._data["radius"])


class StableRange(Result):
    """A proof that no wave number from `start` on has an eigenvalue with Re s ≥ 0."""

    @property
    def start(self) -> Decimal | Fraction:
        """The least wave number of the range."""
        return exact(self._data["stable_from"])

    @property
    def threshold(self) -> Decimal | Fraction:
        """From here on an a-priori estimate suffices."""
        return exact(self._data["k_threshold"])


class UnstableBand(Result):
    """A proof that each k from `k_from` up to k₀ has exactly one unstable mode, and no larger k has any."""

    @property
    def k_from(self) -> Decimal | Fraction:
        """The least wave number that the proof covers."""
        return exact(self._data["k_from"])

    @property
    def k_0(self) -> Enclosure:
        """k₀: the upper end of the wave numbers at which any mode grows."""
        return self._enclosure("k_0")


class DampedModes(Result):
    """A proof that the paper's Evans function for −Dk² < s < 0 has no zero at any k from `none_from` on."""

    @property
    def none_from(self) -> Decimal | Fraction:
        """The least wave number of that range."""
        return exact(self._data["none_from"])

    @property
    def last(self) -> tuple[Decimal | Fraction, Enclosure] | None:
        """The k and the s of a zero just below the range, unless its start was given."""
        return (exact(self._data["k"]), self._enclosure("s")) if "k" in self._data else None


class EvansValue(Result):
    """A rectangle that holds the Evans function at one point."""

    @property
    def re(self) -> Enclosure:
        """The real part."""
        return self._enclosure("delta_re")

    @property
    def im(self) -> Enclosure:
        """The imaginary part."""
        return self._enclosure("delta_im")


class Front(Sampled):
    """The front with the speed v*, proved to exist on the whole line, in the units of the paper.

    All that is asked of one `Front` shares its proof, and several threads may ask at once.
    Its plot and its samples are those of the profile.
    """

    def __init__(
        self,
        field: Number,
        diffusion: Number,
        *,
        ionization: str = "townsend",
        digits: int | None = None,
        time_limit: float | None = None,
        progress: Progress = None,
    ) -> None:
        """Proves the front. The options also hold for each later question to it.

        Args:
            field: E∞ < 0, the field ahead of the front.
            diffusion: D ≥ 0, the diffusion coefficient of the electrons.
            ionization: `townsend`, `power:N`, or a formula in `E`.
            digits: Demands a relative width of at most 10^−digits, up to 120. The default aims at 9.
            time_limit: The seconds after which a call raises `TimedOut`.
            progress: Where progress goes; by default to a bar in a terminal or a notebook.
        """
        self._front = Solver(_native.Front, spell(field), spell(diffusion), ionization, check_digits(digits))
        super().__init__(Terms(progress, time_limit), self._front.summary)

    @property
    def field(self) -> Decimal | Fraction:
        """E∞."""
        return exact(self._data["field"])

    @property
    def diffusion(self) -> Decimal | Fraction:
        """D."""
        return exact(self._data["diffusion"])

    @property
    def ionization(self) -> str:
        """The ionization law."""
        return str(self._data["ionization"])

    @property
    def v_star(self) -> Enclosure:
        """v*, the speed."""
        return self._enclosure("v_star")

    @property
    def c_star(self) -> Enclosure:
        """c* = E∞·dv*/dE∞, from its closed form."""
        return self._enclosure("c_star")

    @property
    def lambda_star(self) -> Enclosure | None:
        """Λ*, the decay rate of the leading edge. Without diffusion there is none."""
        return None if self._data["lambda_star"] is None else self._enclosure("lambda_star")

    @property
    def sigma_minus(self) -> Enclosure:
        """σ⁻, the density behind the front."""
        return self._enclosure("sigma_minus")

    @property
    def lambda_minus(self) -> Enclosure:
        """λ⁻, the rate at which the front approaches that state."""
        return self._enclosure("lambda_minus")

    @property
    def epsilon(self) -> Enclosure:
        """ε = DΛ*/|E∞|, the share of the field that the diffusion layer screens."""
        return self._enclosure("epsilon")

    def _ask(self, method: str, *arguments: object) -> tuple[Terms, Question]:
        return self._terms, partial(self._front.ask, method, arguments)

    def profile(self, xi: Number) -> Profile:
        """The front at the position `xi`, however far out."""
        with self._terms.call() as call:
            return Profile(*(Enclosure(*ends) for ends in self._front.get(call).profile(spell(xi))))

    def growth(self, k: Number, *, on_curve: bool = False) -> Growth:
        """Encloses a growth rate at the wave number `k`: for k > 0, a simple, locally unique eigenvalue.

        With `on_curve` it is also proved to lie on the branch from k = 0, at the cost of one `curve`.
        Past the end of the curve it raises `NoSuchQuantity`.
        """
        if isinstance(k, list | tuple) or getattr(k, "ndim", 0) > 0:
            raise TypeError("growth takes one wave number; use growth_rates for several")
        return self.growth_rates([k], on_curve=on_curve)[0]

    def growth_rates(self, wave_numbers: Iterable[Number], *, on_curve: bool = False) -> list[Growth]:
        """`growth` at each wave number, on all cores. `numpy.array` of it has a row for each."""
        if isinstance(wave_numbers, str):
            raise TypeError("the wave numbers are a list or an array, not a str")
        texts = [spell(k) for k in wave_numbers]
        with self._terms.call() as call:
            proofs = self._front.get(call).growth(texts, on_curve, call)
        return [
            Growth(Result(self._terms, partial(_growth, self._front, k, on_curve), proof))
            for k, proof in zip(texts, proofs, strict=True)
        ]

    def mode(self, k: Number) -> Mode:
        """Proves the growth rate of `growth` at `k` > 0, and encloses its eigenfunction. It needs D > 0."""
        return Mode(*self._ask("mode", spell(k)))

    def evans(self, k: Number, s: Number | complex) -> EvansValue:
        """Encloses the Evans function at `k` > 0 and a real or complex `s`, like `"0.1+0.2i"`."""
        rate = str(s).strip("()") if isinstance(s, complex) else spell(s)
        return EvansValue(*self._ask("evans", spell(k), rate))

    def curve(self) -> Curve:
        """Proves the whole dispersion curve, on all cores. For D = 0 there is `separate_rates`."""
        return Curve(*self._ask("curve"))

    def separate_rates(self) -> SeparateRates:
        """Stands in for the curve at D = 0, where each k > 0 is unstable."""
        return SeparateRates(*self._ask("separate_rates"))

    def rising_curve(self) -> RisingCurve:
        """Proves that the curve at D = 0 is single and rises. It ignores `digits`, and has no certificate."""
        return RisingCurve(*self._ask("rising_curve"))

    def slope(self) -> Slope:
        """Proves the expansion of s(k) at small k."""
        return Slope(*self._ask("slope"))

    def spectrum(self, k: Number) -> Spectrum:
        """Counts the eigenvalues with Re s ≥ 0 at the wave number `k` ≥ 1e-12."""
        return Spectrum(*self._ask("spectrum", spell(k)))

    def stable_at_large_k(self) -> StableRange:
        """Finds a K such that no k ≥ K has an eigenvalue with Re s ≥ 0."""
        return StableRange(*self._ask("stable_range", None, False))

    def stable_from(self, start: Number) -> StableRange:
        """Proves that no k ≥ `start` has such an eigenvalue."""
        return StableRange(*self._ask("stable_range", spell(start), False))

    def stable_past_k_0(self) -> StableRange:
        """Proves that no k ≥ 1.01·k₀ has such an eigenvalue."""
        return StableRange(*self._ask("stable_range", None, True))

    def band(self, k_from: Number | None = None) -> UnstableBand:
        """Counts those eigenvalues at every k from `k_from` on, which by default is about k₀/100."""
        return UnstableBand(*self._ask("band", spell_optional(k_from)))

    def damped_modes(self, none_from: Number | None = None) -> DampedModes:
        """Finds where the zeros of the paper's function for s < 0 end, or excludes them from `none_from`."""
        return DampedModes(*self._ask("damped", spell_optional(none_from)))


def _growth(front: Solver[_native.Front], k: str, on_curve: bool, call: Call) -> _native.Proof:
    return front.get(call).growth([k], on_curve, call)[0]
