"""Enclosures decide exactly, and lose nothing on their way out."""

import math
import operator
import pickle
import random
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import combinations_with_replacement, product

import numpy as np
import pytest

import streamer_evans as se
from streamer_evans import Enclosure


def samples() -> list[Enclosure]:
    source = random.Random(1)

    def end(exponent: int) -> Decimal:
        return Decimal(f"{source.randrange(-(10**40), 10**40)}e{exponent}")

    exponents = [-5000, -363, -350, -45, -40, 0, 268, 400] * 25
    return [Enclosure(*sorted([end(exponent), end(exponent)])) for exponent in exponents]


def test_text_and_pickles_read_back() -> None:
    for value in samples():
        for copy in Enclosure.parse(str(value)), eval(repr(value)), pickle.loads(pickle.dumps(value)):
            assert (copy.lo, copy.hi) == (value.lo, value.hi)
            assert copy == value
            assert hash(copy) == hash(value)


def test_formats_round_outward_in_any_context() -> None:
    with localcontext() as context:
        context.prec = 3
        for value, spec in product(samples(), [".3e", ".2f", ".5g"]):
            assert value in Enclosure.parse(format(value, spec))
            assert Fraction(value.width) >= Fraction(value.hi) - Fraction(value.lo)
    assert f"{Enclosure('-0.126', '0.121'):.2f}" == "[-0.13, 0.13]"


def test_floats_are_just_outside_and_read_back() -> None:
    for value in samples():
        lo, hi = value.floats()
        assert Decimal(lo) <= value.lo < Decimal(math.nextafter(math.nextafter(lo, math.inf), math.inf))
        assert Decimal(hi) >= value.hi > Decimal(math.nextafter(math.nextafter(hi, -math.inf), -math.inf))
        assert Decimal(repr(lo)) <= value.lo
        assert value.hi <= Decimal(repr(hi))
    assert np.array(samples()).tolist() == [list(value.floats()) for value in samples()]


def test_no_conversion_rounds_inward() -> None:
    tenth = Enclosure("0.1", "0.1")
    with pytest.raises(TypeError, match="floats"):
        float(tenth)
    with pytest.raises(TypeError, match="inward"):
        np.asarray(tenth, dtype=np.float32)
    assert float(Enclosure("0.5", "0.5")) == 0.5


def test_each_kind_of_number_is_exact() -> None:
    tenth = Enclosure("0.1", "0.1")
    for same in "0.1", "1/10", 0.1, np.float32(0.1), np.float64(0.1), Decimal("0.1"), Fraction(1, 10):
        assert same in tenth
    assert Decimal.from_float(0.1) not in tenth
    assert Fraction(1, 3) not in Enclosure(0, "0." + "3" * 100)
    assert np.int64(1) in Enclosure(1, 2)


def test_comparisons_hold_for_all_members_or_raise() -> None:
    intervals = list(combinations_with_replacement(range(4), 2))
    for a, b, compare in product(intervals, intervals, [operator.lt, operator.le, operator.gt, operator.ge]):
        answers = {compare(x, y) for x in a for y in b}
        if len(answers) == 1:
            assert compare(Enclosure(*a), Enclosure(*b)) is answers.pop()
        else:
            with pytest.raises(se.Undecided):
                compare(Enclosure(*a), Enclosure(*b))


def test_equality_and_truth_are_not_guessed() -> None:
    value = Enclosure(-1, 1)
    assert value != 2
    assert value != "text"
    assert -math.inf < value < math.inf
    assert operator.gt(np.float64(2), value) is True
    for compare, other in product([operator.eq, operator.ne], [0.5, Enclosure(0, 2)]):
        with pytest.raises(se.Undecided):
            compare(value, other)
    with pytest.raises(se.Undecided):
        bool(value)


@pytest.mark.parametrize("text", ["[2, 1]", "[1]", "1, 2", "[nan, 1]", "[0, inf]", "[0, 1/3]", "[a, b]"])
def test_malformed_text_is_refused(text: str) -> None:
    with pytest.raises(se.BadInput):
        Enclosure.parse(text)
