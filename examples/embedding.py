"""A test station that checks resistors against a standard calibrated earlier. The figures are illustrative."""

import tempfile
import warnings
from pathlib import Path

import gumsym as gs

MODEL = gs.Model("R = ratio*standard", units={"R": "ohm"})  # made once, and safe to share between threads


def check(readings: list[float], standard: gs.Quantity) -> dict:
    """The record of one resistor, as plain data."""
    result = gs.budget(MODEL, {"ratio": gs.readings(readings), "standard": standard})
    verdict = gs.conformity(result, lower=99.99, upper=100.01, rule="guarded-acceptance")
    return {"result": result.statement(), "verdict": verdict.verdict, "notices": [n.code for n in verdict.notices]}


if __name__ == "__main__":
    warnings.simplefilter("ignore", gs.GumsymWarning)  # this program reads the notices from its results
    with tempfile.TemporaryDirectory() as folder:
        gs.save(gs.certificate(100.0012, 0.0008, k=2, unit="ohm"), Path(folder, "standard.json"))
        standard = gs.load(Path(folder, "standard.json"))
    print(check([1.000021, 1.000018, 1.000026, 1.000019], standard))
    print(check([1.000085, 1.000085, 1.000085], standard))
    # A day's production at once.
    day = gs.sweep(
        MODEL, {"ratio": gs.normal(1, relative=2e-6), "standard": standard}, {"ratio": [0.99995, 1.0, 1.00007]}
    )
    print(day)
