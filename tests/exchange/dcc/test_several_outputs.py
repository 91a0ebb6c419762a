import shutil
from pathlib import Path

import gumsym as gs
from tests.support import near

EXAMPLES = Path(__file__).parents[3] / "examples"
NEXT_YEAR = 'model = "y = e"\n[inputs.e]\nkind = "dcc"\nfile = "gauge.xml"\ntake = "e"\nat = "1 MPa"\n'


def test_a_point_is_found_by_the_reference_values_of_its_own_table(tmp_path):
    shutil.copy(EXAMPLES / "pressure_gauge.csv", tmp_path)
    study = (EXAMPLES / "pressure_gauge.toml").read_text(encoding="utf-8")
    study = study.replace('"E = p_x - p_s"', '["E = p_x - p_s", "e = E/p_s"]\noutput = ["E", "e"]')
    (tmp_path / "gauge.toml").write_text(study, encoding="utf-8")
    gs.report(gs.read_study(tmp_path / "gauge.toml").evaluate(), tmp_path / "gauge.xml")
    (tmp_path / "next.toml").write_text(NEXT_YEAR)
    assert gs.read_study(tmp_path / "next.toml").inputs["e"].value == near((0.44 + 0.49 + 0.46) / 3000, 0.01)
