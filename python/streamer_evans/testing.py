"""Checks a simulation's or a paper's number against a proof, in one line of a test."""

import decimal
import operator
from decimal import Decimal
from fractions import Fraction

from . import _native
from ._enclosure import Enclosure
from ._numbers import Number, exact, spell

__all__ = ["assert_agrees"]

_RELATIONS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}


def assert_agrees(
    claim: Number, proved: Enclosure, *, tolerance: Number = 0, absolute_tolerance: Number = 0
) -> None:
    """Passes only if each member of the enclosure satisfies the claim.

    >>> assert_agrees(0.0521, Enclosure("0.05189", "0.05190"), tolerance="1%")
    >>> assert_agrees("0.0519", Enclosure("0.05189", "0.05190"))

    Args:
        claim: A text or a `Decimal` is read as `audit` reads a printed value: `"0.0519"` claims correct
            rounding, `"0.4825(5)"` an interval, and `"> 0"` a bound. Any other number claims exactly its
            value, so it needs a tolerance.
        proved: An enclosure of the true value, like `front.growth(k)`.
        tolerance: Widens the claim by this fraction of its value, like `0.02` or `"2%"`.
        absolute_tolerance: Widens the claim by this amount.

    Raises:
        AssertionError: The claim is refuted or undecided. It shows the claim, the enclosure and the gap.
    """
    __tracebackhide__ = True
    if not isinstance(proved, Enclosure):
        raise TypeError(f"the claim comes first, and then an Enclosure, not {type(proved).__name__}")
    is_printed = isinstance(claim, str | Decimal)
    text = spell(claim) if is_printed else f"[{exact(claim)}, {exact(claim)}]"
    claimed = _native.claimed_set(text, spell(tolerance), spell(absolute_tolerance))
    conditions = _conditions(claimed)
    ends = proved.lo, proved.hi
    if all(_RELATIONS[relation](end, bound) for relation, bound in conditions for end in ends):
        return

    missed = [
        bound for relation, bound in conditions if not any(_RELATIONS[relation](end, bound) for end in ends)
    ]
    if missed:
        verdict, gap = "refuted", _gap(missed[0], proved)
    else:
        verdict, gap = "undecided", "none: the enclosure holds an end of the claim; give it a margin"
    lines = [
        f"the claim {spell(claim)} is {verdict}",
        f"  claimed:   {claimed}",
        f"  enclosure: {proved}",
        f"  gap:       {gap}",
    ]
    if not is_printed and len({bound for _, bound in conditions}) == 1:
        lines.append("A number claims exactly its value. Give a tolerance, or a text to claim its digits.")
    raise AssertionError("\n".join(lines))


def _conditions(claimed: str) -> list[tuple[str, Decimal | Fraction]]:
    """The inequalities of a set, as the library prints it."""
    if claimed.startswith("["):
        return list(zip("≥≤", map(exact, claimed[1:-1].split(", ")), strict=True))
    relation, bound = claimed.split()
    return [(relation, exact(bound))]


def _gap(bound: Decimal | Fraction, proved: Enclosure) -> str:
    """The distance from the enclosure to a number outside it, rounded down."""
    ends = [Fraction(proved.lo), Fraction(proved.hi)]
    gap = min(abs(Fraction(bound) - end) for end in ends)
    down = decimal.Context(prec=3, rounding=decimal.ROUND_FLOOR)
    text = f"at least {down.divide(gap.numerator, gap.denominator):g}"
    if 0 not in proved:
        percent = 100 * gap / max(map(abs, ends))
        text += f", or {down.divide(percent.numerator, percent.denominator):g} % of the true value"
    return text
