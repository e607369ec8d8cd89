"""Intervals with exact decimal ends."""

from __future__ import annotations

import decimal
import math
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._numbers import Number, exact, is_number
from .errors import BadInput, Undecided

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import DTypeLike, NDArray

_End = Decimal | Fraction


def _outward(rounding: str, digits: int) -> decimal.Context:
    return decimal.Context(digits, rounding, decimal.MIN_EMIN, decimal.MAX_EMAX, traps=[])


def _end(value: Number) -> Decimal:
    """Far from a front, an end may have an exponent past the limit for inputs."""
    if isinstance(value, str):
        with decimal.localcontext(decimal.Context(traps=[])):
            if (end := Decimal(value)).is_finite():
                return end
    number = exact(value)
    if isinstance(number, Fraction):
        raise BadInput(f"the end {number} is no finite decimal")
    return number


def _ends(value: object) -> tuple[_End, _End]:
    if isinstance(value, Enclosure):
        return value.lo, value.hi
    is_infinite = isinstance(value, float) and math.isinf(value)
    point = Decimal(str(value)) if is_infinite else exact(value)
    return point, point


def _float(end: Decimal, towards: float) -> float:
    """The float is outside both as a binary number and as the decimal that it prints as."""
    value = float(end)
    while any(
        reading < end if towards > 0 else reading > end
        for reading in (Decimal.from_float(value), Decimal(repr(value)))
    ):
        value = math.nextafter(value, towards)
    return value


class Enclosure:
    """A closed interval that holds a true value.

    `x in e` is decided exactly, for a number or another enclosure. `<`, `<=`, `>` and `>=` answer only
    if the answer is the same for all members, and otherwise raise `Undecided`. So does `==`, except that
    two enclosures with the same ends are equal.

    >>> e = Enclosure("0.05189", "0.05191")
    >>> 0.0519 in e, e < 0.06, f"{e:.4f}"
    (True, True, '[0.0518, 0.0520]')
    >>> Enclosure.parse(str(e)) == e
    True
    """

    __slots__ = ("_hi", "_lo")
    # NumPy's scalars leave comparisons to this class.
    __array_ufunc__ = None

    def __init__(self, lo: Number, hi: Number) -> None:
        """The interval between two finite decimals. One that you make yourself proves nothing."""
        self._lo, self._hi = _end(lo), _end(hi)
        if self._lo > self._hi:
            raise BadInput(f"the lower end {self._lo} is above the upper end {self._hi}")

    @staticmethod
    def parse(text: str) -> Enclosure:
        """Reads `[lo, hi]`, as `str` and the command line print it."""
        body = text.strip()
        if not (body.startswith("[") and body.endswith("]") and body.count(",") == 1):
            raise BadInput(f"{text[:40]!r} is no enclosure; write it like [0.0518, 0.052]")
        return Enclosure(*body[1:-1].split(","))

    @property
    def lo(self) -> Decimal:
        """The lower end."""
        return self._lo

    @property
    def hi(self) -> Decimal:
        """The upper end."""
        return self._hi

    @property
    def width(self) -> Decimal:
        """`hi - lo`, rounded up if it has more than 28 digits."""
        return _outward(decimal.ROUND_CEILING, 28).subtract(self._hi, self._lo)

    @property
    def midpoint(self) -> float:
        """A float near the centre, for plots. It may lie outside a very narrow enclosure."""
        return float(self._lo) / 2 + float(self._hi) / 2

    def floats(self) -> tuple[float, float]:
        """The two ends, rounded outward."""
        return _float(self._lo, -math.inf), _float(self._hi, math.inf)

    def overlaps(self, other: Enclosure) -> bool:
        """Whether the two have a point in common."""
        return self._lo <= other.hi and other.lo <= self._hi

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[np.float64]:
        """`floats()`, so that a list of n enclosures gives an array of n rows."""
        import numpy as np

        if dtype is not None and not np.can_cast(np.float64, dtype):
            raise TypeError(f"{np.dtype(dtype)} would round the ends inward; use float64")
        return np.array(self.floats(), dtype=dtype)

    def __float__(self) -> float:
        """Refuses, unless the enclosure is exactly one float."""
        lo = float(self._lo)
        if not self._lo == self._hi == Decimal.from_float(lo):
            raise TypeError("no one float holds an enclosure; use .floats(), or .midpoint for a plot")
        return lo

    def __contains__(self, other: Enclosure | Number) -> bool:
        lo, hi = _ends(other)
        return self._lo <= lo and hi <= self._hi

    def _decide(self, relation: str, other: object, *, always: bool, never: bool) -> bool:
        if not (always or never):
            raise Undecided(f"{self} {relation} {other} is not decided; use `in`, or ask for more digits")
        return always

    def __lt__(self, other: Enclosure | Number) -> bool:
        lo, hi = _ends(other)
        return self._decide("<", other, always=self._hi < lo, never=self._lo >= hi)

    def __le__(self, other: Enclosure | Number) -> bool:
        lo, hi = _ends(other)
        return self._decide("<=", other, always=self._hi <= lo, never=self._lo > hi)

    def __gt__(self, other: Enclosure | Number) -> bool:
        lo, hi = _ends(other)
        return self._decide(">", other, always=self._lo > hi, never=self._hi <= lo)

    def __ge__(self, other: Enclosure | Number) -> bool:
        lo, hi = _ends(other)
        return self._decide(">=", other, always=self._lo >= hi, never=self._hi < lo)

    def __eq__(self, other: object) -> bool:
        if not (isinstance(other, Enclosure) or is_number(other)):
            return NotImplemented
        try:
            lo, hi = _ends(other)
        except BadInput:
            return False
        is_same = self._lo == lo and self._hi == hi
        return self._decide("==", other, always=is_same, never=self._hi < lo or self._lo > hi)

    def __hash__(self) -> int:
        return hash(self._lo if self._lo == self._hi else (self._lo, self._hi))

    def __bool__(self) -> bool:
        return self != 0

    def __format__(self, spec: str) -> str:
        """`[lo, hi]`, with each end in the format of a `Decimal`, rounded outward."""
        ends = []
        for end, rounding in ((self._lo, decimal.ROUND_FLOOR), (self._hi, decimal.ROUND_CEILING)):
            with decimal.localcontext(_outward(rounding, 28)):
                ends.append(format(end, spec or "g"))
        return f"[{ends[0]}, {ends[1]}]"

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return f"Enclosure('{self._lo:g}', '{self._hi:g}')"

    def __reduce__(self) -> tuple[Any, ...]:
        return Enclosure, (self._lo, self._hi)
