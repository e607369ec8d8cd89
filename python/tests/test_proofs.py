"""Each proof gives what the command line gives, and holds an independent value."""

import csv
import doctest
import json
import pickle
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import streamer_evans as se
from streamer_evans.testing import assert_agrees

Cli = Callable[..., str]
FRONT = "--field -1 --diffusion 0.1"
TABLE = Path(__file__).parents[1] / "examples" / "model_gas.txt"


def test_the_examples_in_docstrings_hold() -> None:
    for module in se, se.testing, se._enclosure:
        failed, tried = doctest.testmod(module)
        assert (failed, tried > 0) == (0, True)


def test_a_growth_rate_is_that_of_the_command_line(front: se.Front, cli: Cli) -> None:
    s = front.growth("0.144")
    assert "0.0518992245761079" in s
    assert s.isolation is not None
    assert s in s.isolation
    assert s.proof.to_dict() == json.loads(cli(f"growth {FRONT} -k 0.144 --json"))
    assert str(s) in cli(f"growth {FRONT} -k 0.144")
    assert front.growth(0.144) == front.growth(Fraction(18, 125)) == s


def test_many_growth_rates_lie_on_the_curve(front: se.Front, curve: se.Curve) -> None:
    wave_numbers = np.linspace(0, 0.6, 4)
    rates = front.growth_rates(wave_numbers, on_curve=True)
    assert all(s.overlaps(curve.at(k)) for k, s in zip(wave_numbers, rates, strict=True))
    assert np.sign(np.array(rates)).tolist() == [[0, 0], [1, 1], [1, 1], [-1, -1]]


def test_a_curve_has_the_files_of_the_command_line(curve: se.Curve, cli: Cli, tmp_path: Path) -> None:
    report = cli(
        f"curve {FRONT} --csv {tmp_path}/a.csv --plot {tmp_path}/a.svg --certificate {tmp_path}/a.json"
    )
    samples = curve.samples(tmp_path / "b.csv")
    curve.plot(tmp_path / "b.svg")
    curve.certificate(tmp_path / "b.json")
    assert str(curve) == report.rstrip()
    for ending in "csv", "svg", "json":
        assert (tmp_path / f"a.{ending}").read_bytes() == (tmp_path / f"b.{ending}").read_bytes()
    assert samples.columns["s"][7] == curve.at(samples.points[7])
    assert curve._repr_svg_() == (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert (curve.plot().png()[:4], curve.plot().pdf()[:4]) == (b"\x89PNG", b"%PDF")


def test_a_mode_is_that_of_the_command_line(front: se.Front, cli: Cli) -> None:
    mode = front.mode("0.144")
    assert mode.to_dict() == json.loads(cli(f"mode {FRONT} -k 0.144 --json"))
    assert mode.s.overlaps(front.growth("0.144"))
    samples = mode.samples()
    assert samples.columns["potential"][250] == mode.at(samples.points[250]).potential
    with pytest.raises(se.BadInput, match="outside the range"):
        mode.at(mode.range[1] + 1)


def test_the_curve_without_diffusion_rises() -> None:
    front = se.Front(-1, 0)
    curve = front.rising_curve()
    assert curve.at(1).overlaps(front.growth(1))
    assert 0.02 < curve.crossover_error < 0.04
    assert 0.8 < curve.crossover_power < 0.9


def neighbours(value: Decimal) -> tuple[Decimal, Decimal]:
    digits = Context(prec=len(value.as_tuple().digits))
    return digits.next_minus(value), digits.next_plus(value)


def test_the_numbers_match_an_independent_solver(front: se.Front, curve: se.Curve) -> None:
    results = {"sigma_minus": front.sigma_minus, "k_0": curve.k_0, "k_max": curve.k_max}
    results |= {"s_max": curve.s_max, "k_end": curve.k_end}
    with (Path(__file__).parents[2] / "tests" / "reference.csv").open(encoding="utf-8") as file:
        rows = csv.DictReader(line for line in file if not line.startswith("#"))
        point = "-1", "0.1", "townsend"
        values = {
            row["quantity"]: row["value"]
            for row in rows
            if (row["field"], row["diffusion"], row["ionization"]) == point
        }
    for name, result in results.items():
        # A reference value is good to a unit in its last digit.
        value = Decimal(values[name])
        assert result.overlaps(se.Enclosure(*neighbours(value)))
    assert curve.s_max.overlaps(curve.over(0.1, 0.4))


def test_the_other_questions_to_a_front(front: se.Front) -> None:
    assert front.slope().c_star.overlaps(front.c_star)
    assert [front.spectrum(k).unstable_count for k in (0.4, 2)] == [1, 0]
    assert front.stable_at_large_k().start < 2
    assert front.evans(0.144, 0.05).re < 0 < front.evans(0.144, 0.06).re
    assert front.evans(0.144, 0.05 + 0.1j).im == front.evans(0.144, "0.05+0.1i").im
    assert front.profile(0).field < 0
    assert front.profile("1e6").sigma < "1e-999"
    assert front.samples().columns.keys() == {"sigma", "rho", "field"}


def test_the_band_and_the_damped_modes(front: se.Front) -> None:
    with pytest.raises(se.BadInput, match="the band must start between"):
        front.band(0.5)
    modes = front.damped_modes(20)
    assert modes.none_from == 20
    assert modes.last is None


def test_options_reach_the_proof() -> None:
    front = se.Front(Decimal(-1), Fraction(1, 3), digits=15, ionization="power:2")
    assert (front.field, front.diffusion, front.ionization) == (Decimal(-1), Fraction(1, 3), "power:2")
    assert front.sigma_minus.width < Decimal("1e-15")


def test_a_front_without_diffusion() -> None:
    front = se.Front(-1, 0)
    assert front.lambda_star is None
    assert all(s > 0 for s in front.separate_rates().samples().columns["s"])
    with pytest.raises(se.NoSuchQuantity):
        front.curve()


def test_the_layer() -> None:
    layer = se.Layer()
    assert_agrees("0.26134016", layer.k_0_limit)
    assert_agrees("0.0878293", layer.growth(0.2))
    assert_agrees("0.432444", layer.curve().k_end)
    assert "layer" in layer.growth(0.2).certificate().statements[0]
    assert layer.curve().at(0.2).overlaps(layer.growth(0.2))


def test_a_region() -> None:
    region = se.region(field=-1, diffusion=(0, "1e-4"), largest=True)
    assert region.unstable_from == Decimal("0.25")
    assert "0.26119405" in region.k_0_scaled
    assert region.slope < 0
    assert region.k_0_limit is not None
    assert region.k_0_limit in region.k_0_scaled
    assert [cell.diffusion for cell in region.cells] == [(Decimal(0), Decimal("1e-4"))]
    assert "Townsend" in region.certificate().statements[0]
    with pytest.raises(se.BadInput):
        se.region(field=(-1, -2, -3), diffusion="0.1")


def test_results_pickle_and_still_answer(front: se.Front, curve: se.Curve) -> None:
    s = front.growth(0.2)
    front_copy, curve_copy, s_copy = pickle.loads(pickle.dumps((front, curve, s)))
    assert front_copy.growth(0.2) == s == s_copy
    assert (curve_copy.k_0, curve_copy.at(0.2)) == (curve.k_0, curve.at(0.2))
    assert s_copy.certificate().to_json() == s.certificate().to_json()


def test_a_certificate_verifies_unless_it_is_changed(tmp_path: Path) -> None:
    se.Front(-1, 0.1, digits=6).certificate(tmp_path / "front.json")
    certificate = se.Certificate.read(tmp_path / "front.json")
    assert certificate.verify(strict=True) == (certificate.statements, [])
    with pytest.raises(se.Rejected):
        se.Certificate(certificate.to_json().replace("0.14409", "0.14419")).verify()
    with pytest.raises(se.BadInput, match="kind"):
        certificate.verify("curve")


def test_a_table_gives_the_results_of_its_law(cli: Cli) -> None:
    fitted = se.physical("-150kV/cm", table=TABLE)
    law = se.physical(-1.5e7, alpha_0=4.332e5, field_0=2e7, mobility=0.038, diffusion=0.18)
    assert_agrees(fitted.fastest_wavelength.midpoint, law.fastest_wavelength, tolerance="1%")
    assert fitted.to_dict() == json.loads(cli("physical --field -150kV/cm --json --table", TABLE))
    with pytest.raises(se.BadInput):
        fitted.plot(TABLE)


def test_a_slip_of_units_is_warned_of_at_the_call() -> None:
    with pytest.warns(se.GasWarning, match="units") as caught:
        se.physical(-2e7, alpha_0=4.332e5, field_0=2e7, mobility=380, diffusion=1800)
    assert caught[0].filename == __file__


def test_an_audit_gives_verdicts(tmp_path: Path) -> None:
    path = tmp_path / "claims.csv"
    path.write_text("quantity,value\nsigma_minus,0.144\nv_star,1.39\n")
    audit = se.audit(path, field=-1, diffusion=0.1)
    assert [finding.verdict for finding in audit.findings] == ["confirmed", "refuted"]
    assert not audit
    with pytest.raises(se.Refuted, match="v_star"):
        audit.require()
    assert se.audit(path, field=-1, diffusion=0.1, tolerance="1%").passed


def test_failures_have_types(front: se.Front, tmp_path: Path) -> None:
    questions: list[Callable[[], object]] = [
        lambda: se.Front(1, 0.1),
        lambda: se.Front(-1, float("nan")),
        lambda: se.Front(-1, 0.1, digits=-1),
        lambda: se.Front(-1, 0.1, digits=121),
        lambda: se.Front(-1, 0.1, time_limit=0),
        lambda: se.Front(-1, 0.1, ionization="exp(-1/e)"),
        lambda: se.physical("-80kV/cm"),
        lambda: se.physical("-80kV/cm", gas="air", table=TABLE),
        lambda: se.audit(tmp_path / "absent.csv"),
        lambda: front.growth(-1),
        lambda: front.growth(10**5000),
        lambda: front.plot(tmp_path / "absent" / "front.svg"),
    ]
    for question in questions:
        with pytest.raises(se.BadInput):
            question()
    with pytest.raises(se.NoSuchQuantity, match="end"):
        front.growth(1)
    with pytest.raises(TypeError, match="bool"):
        front.growth(True)


def test_the_command_line_keeps_its_statuses(cli: Cli) -> None:
    assert cli("--version").split() == ["streamer-evans", se.__version__]
    assert json.loads(cli("front --field 1 --diffusion 0.1 --json", status=2))["status"] == 2
