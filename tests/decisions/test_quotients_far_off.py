"""A tolerance in percent of a relative error is that percentage, whatever the item reads."""

import pytest

import gumsym as gs


@pytest.mark.parametrize("unit", [None, "mg/L"])
@pytest.mark.parametrize(("model", "half_width"), [("x/s - 1", 0.1), ("100*(x - s)/s", 10), ("1 - x/s", 0.1)])
@pytest.mark.parametrize("gain", [1.4, 0.3])
def test_an_item_that_is_far_off_fails(unit, model, half_width, gain):
    points = {s: {"x": gs.normal(gain * s, 0.01, unit=unit), "s": gs.normal(s, 0.01, unit=unit)} for s in (5, 200)}
    found = gs.calibrate(f"E = {model}", points, tolerance="10 %", reference="s", indication="x")
    assert [point.tolerance[1] for point in found.verdicts.values()] == pytest.approx([half_width] * 2)
    assert found.verdict == "fail"


@pytest.mark.parametrize("reference", [None, "s"])
def test_a_reading_that_is_a_difference_of_two(reference):
    inputs = {"x2": gs.normal(5251, 0.1), "x1": gs.normal(5200, 0.1), "s": gs.normal(50, 0.02), "g": gs.normal(1, 1e-4)}
    found = gs.calibrate("E = 100*(g*(x2 - x1)/s - 1)", {1: inputs}, tolerance="3 %", reference=reference)
    assert found.verdicts[1].tolerance == pytest.approx((-3, 3))


def test_a_difference_that_is_far_off_keeps_its_percentage_of_the_reference():
    points = {1: {"x": gs.normal(180, 0.1), "s": gs.normal(140, 0.1), "g": gs.normal(1, 1e-4)}}
    found = gs.calibrate("E = x - g*s", points, tolerance="10 %", reference="s", indication="x")
    assert found.verdicts[1].tolerance == pytest.approx((-14, 14))


@pytest.mark.parametrize("unit", [None, "mg/L"])
def test_the_sample_in_a_recovery_is_no_reference(unit):
    inputs = {name: gs.normal(x, 0.1, unit=unit) for name, x in {"x": 59.7, "x0": 50, "added": 10}.items()}
    found = gs.calibrate("R = 100*(x - x0)/added", {1: inputs}, nominal=100, tolerance=10)
    assert (found.reference, found.indication) == (None, None)


def exactly(**values):
    return {name: gs.normal(value, 1e-4 * value) for name, value in values.items()}


@pytest.mark.parametrize("model", ["x - s*ratio", "100*(x - s*ratio)/250"])
def test_an_error_with_no_reference_value_is_not_taken_for_a_fraction(model):
    with pytest.raises(gs.InputError, match="a percentage, but of what"):
        gs.calibrate(f"E = {model}", {1: exactly(x=20.06, s=0.5, ratio=40)}, tolerance="2 %")


def test_a_part_of_a_span_is_not_taken_for_a_difference():
    model = "ref = s*ratio\nE = 100*(x - ref)/250"
    with pytest.raises(gs.InputError, match="no plain difference or quotient"):
        gs.calibrate(model, {1: exactly(x=20.06, s=0.5, ratio=40)}, tolerance="2 %", reference="ref")


@pytest.mark.parametrize(("error", "half_width"), [("(x1 + x2)/2 - ref", 4), ("100*((x1 + x2)/2/ref - 1)", 2)])
def test_a_reference_value_that_is_an_output(error, half_width):
    inputs = exactly(x1=200, x2=200, s=5, ratio=40)
    found = gs.calibrate(f"ref = s*ratio\nE = {error}", {1: inputs}, tolerance="2 %", reference="ref")
    assert found.verdicts[1].tolerance[1] == pytest.approx(half_width)


def test_a_gain_less_one_is_a_fraction():
    assert gs.conformity(gs.budget("E = g - 1", exactly(g=1.05)), tolerance="2 %").tolerance[1] == pytest.approx(0.02)
