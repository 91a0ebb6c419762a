"""Writes cases.xlsx, cases.xls and cases.ods as LibreOffice calculates and saves them: run it in this folder."""

import subprocess
import tempfile
from pathlib import Path

import openpyxl

# By title: the cells of column A, and their number format.
SHEETS = {
    "plain": (["Mass [g]", 2.013, 2.011, 2.016], "0.000"),
    "percent": (["RH", 0.451, 0.452], "0.0%"),
    "unit": (["U", 5.1, 5.2], '0.00 "mV"'),
    "thousands": (["U", 5100, 5200], '0.0,"kV"'),
    "angle": (["Hz", 25.5 / 24, 0.5], '[h]"°"mm"′"ss"″"'),
    "mean": (["x", 1.1, 1.3, "=AVERAGE(A2:A3)"], "General"),
    "half sum": (["x", 1.1, 1.3, "=(A2+A3)/2"], "General"),
    "filled down": (["x", 1.5, "=A2+1", "=A3+1", "=A4+1"], "General"),
    "from elsewhere": (["x", 1.1, "=plain!A2", "=1.5*2"], "General"),
    "error": (["x", 1.1, 1.2, "=1/0"], "General"),
}

if __name__ == "__main__":
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, (cells, number_format) in SHEETS.items():
        sheet = book.create_sheet(title)
        for row, cell in enumerate(cells, 1):
            sheet.cell(row, 1, cell).number_format = number_format
    with tempfile.TemporaryDirectory() as folder:
        book.save(Path(folder, "cases.xlsx"))
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        for kind in ("xlsx", "xls", "ods"):
            subprocess.run(["soffice", profile, "--headless", "--convert-to", kind, f"{folder}/cases.xlsx"], check=True)
