"""The helper for users' own tests."""

from decimal import Decimal

import pytest

from streamer_evans import Enclosure, Number
from streamer_evans.testing import assert_agrees

TRUE = Enclosure("0.051899", "0.0519")


@pytest.mark.parametrize(
    "claim", ["0.0519", Decimal("0.052"), "0.0521(3)", "0.05 ± 0.002", "> 0", "<= 0.0519"]
)
def test_a_true_claim_passes(claim: Number) -> None:
    assert_agrees(claim, TRUE)


def test_a_failure_shows_the_claim_the_enclosure_and_the_gap() -> None:
    with pytest.raises(AssertionError) as failure:
        assert_agrees(0.06, TRUE, tolerance="5%")
    assert str(failure.value).splitlines() == [
        "the claim 0.06 is refuted",
        "  claimed:   [0.057, 0.063]",
        "  enclosure: [0.051899, 0.0519]",
        "  gap:       at least 0.0051, or 9.82 % of the true value",
    ]


@pytest.mark.parametrize("claim", ["< 0.0519", "0.0518995", 0.0519])
def test_an_undecided_claim_fails(claim: Number) -> None:
    with pytest.raises(AssertionError, match="undecided"):
        assert_agrees(claim, TRUE)


def test_a_short_float_claims_no_rounding() -> None:
    with pytest.raises(AssertionError, match="Give a tolerance"):
        assert_agrees(0.05, TRUE)
    assert_agrees(0.05, TRUE, absolute_tolerance=0.002)
