"""Exact numbers, on their way to the library and back."""

import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import SupportsFloat, TypeAlias

from . import _native
from .errors import BadInput

Number: TypeAlias = str | int | float | Decimal | Fraction | SupportsFloat
"""An exact number. A `float`, also one of NumPy, means its shortest decimal: `0.1` is one tenth."""


def is_number(value: object) -> bool:
    """Whether `value` is of a type that stands for an exact real number."""
    return isinstance(value, str | Decimal | numbers.Real) and not isinstance(value, bool)


def spell(value: object) -> str:
    """The text of a number, for the library to read."""
    if getattr(value, "shape", None) == () and hasattr(value, "__getitem__"):
        value = value[()]  # An array of no dimension.
    if not is_number(value):
        raise TypeError(f"a number is a str, int, float, Decimal or Fraction, not {type(value).__name__}")
    try:
        return float.__repr__(value) if isinstance(value, float) else str(value)
    except ValueError:
        raise BadInput("the number is past the limit of 4000 digits") from None


def spell_optional(value: object) -> str | None:
    """The same, where `None` stays."""
    return None if value is None else spell(value)


def exact(value: object) -> Decimal | Fraction:
    """The value as a `Decimal` if it has one, and otherwise as a `Fraction`."""
    if isinstance(value, Decimal) and value.is_finite():
        return value
    text = _native.exact(spell(value))
    return Fraction(text) if "/" in text else Decimal(text)


def check_digits(digits: int | None) -> int | None:
    """Refuses a count that the library's unsigned type cannot hold; the library checks the others."""
    if digits is not None and not 0 <= operator.index(digits) < 2**32:
        raise BadInput(f"{digits} digits is outside the range 1 to 120")
    return digits
