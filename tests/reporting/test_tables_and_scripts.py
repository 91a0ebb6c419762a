"""What a report says of an interpolation, and Cyrillic under pdflatex."""

import json
import math
import shutil
import subprocess

import pytest

import gumsym as gs


@pytest.fixture
def corrected():
    table = gs.interpolation([0, 100, 200], [0.1, 0.3, 0.2], u_y=0.08, r=1, x_unit="°C", y_unit="K")
    model = gs.Model("T = t + correction(t)", functions={"correction": table})
    return gs.budget(model, {"t": gs.normal(50, 0.1, unit="°C")})


def test_a_table_has_no_value_and_its_correlation_is_declared(corrected, tmp_path):
    assert math.isnan(corrected.rows[1].value)
    assert json.dumps(corrected.to_dict(), allow_nan=False)
    for suffix in ("md", "csv", "xlsx"):
        gs.report(corrected, tmp_path / f"report.{suffix}")
    page = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert "| correction |  | °C |" in page
    assert "| 1 | declared |" in page
    assert "correction_weight_0" in page
    assert "nan" not in (tmp_path / "report.csv").read_text(encoding="utf-8")


def test_cyrillic_compiles_with_pdflatex(tmp_path):
    model = gs.Model("Т = т + поправка(т)", functions={"поправка": gs.interpolation([0, 9], [1, 2], u_y=0.1)})
    gs.report(
        gs.budget(model, {"т": gs.normal(5, 0.1)}),
        tmp_path / "report.tex",
        language="uk",
        title="Ґанок, Їжак, Ёж: Þór, Łódź",
    )
    source = (tmp_path / "report.tex").read_text(encoding="utf-8")
    assert "[U+" not in source
    if not shutil.which("kpsewhich") or subprocess.run(["kpsewhich", "t2aenc.def"], capture_output=True).returncode:
        pytest.skip("needs TeX with its Cyrillic package")
    run = subprocess.run(["pdflatex", "-halt-on-error", "report.tex"], cwd=tmp_path, capture_output=True, timeout=120)
    assert run.returncode == 0, run.stdout[-500:]
