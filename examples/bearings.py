"""Sixty skewed bearings around north, whose mean, median and mode differ. They are simulated from a gamma law."""

from pathlib import Path

import gumsym as gs

bearings = gs.read_table(Path(__file__).with_name("bearings.csv"))["Bearing"]
curve = gs.circular.johnson(bearings)

if __name__ == "__main__":
    print(curve, end="\n\n")
    for location in ("mean", "median", "mode"):
        print(gs.circular.interval(bearings, location=location, rng=1).statement())
    print("One reading:", curve.limits(location="mode").statement())
