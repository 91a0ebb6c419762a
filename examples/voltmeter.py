"""Table 13 of Petyul and Makhon, Theoretical metrology, and the bounds of their voltmeter example."""

from pathlib import Path

import gumsym as gs

systematic = [2.2125e-3, 1e-3, 5e-3]  # in volts
readings = gs.read_table(Path(__file__).with_name("table13.txt")).readings()

if __name__ == "__main__":
    # The table is printed in order of size, which the test for drift notices.
    print(gs.series.analyse(readings, systematic=systematic, unit="V"), end="\n\n")
    print("The voltmeter, from its summary S = 1.21 mV and n = 100:")
    print(gs.series.error_bounds(1.21e-3, 100, systematic, p=0.99))
