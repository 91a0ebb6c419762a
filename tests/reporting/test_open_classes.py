import numpy as np
import openpyxl

import gumsym as gs


def test_the_first_class_of_pearsons_test_starts_at_minus_infinity_in_a_workbook(tmp_path):
    path = tmp_path / "test.xlsx"
    gs.report(gs.series.pearson(np.random.default_rng(1).normal(size=100)), path)
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row]
    assert cells.count("−∞") == 1
