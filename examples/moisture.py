"""The moisture of fibreboard from its 15 pairs of masses (Petyul and Makhon, Theoretical metrology, 2.3.2)."""

import numpy as np

import gumsym as gs

# Five boards, three specimens of each, in grams.
wet = np.array(
    [[29.77, 29.81, 29.86], [27.71, 27.78, 27.78], [29.84, 29.26, 29.66], [32.75, 33.46, 32.78], [32.29, 32.14, 32.61]]
)
dry = np.array(
    [[28.16, 28.13, 28.18], [26.46, 26.58, 26.29], [28.62, 28.20, 28.40], [31.14, 31.63, 31.14], [30.84, 30.85, 31.20]]
)

boards = gs.anova(100 * (wet / dry - 1), unit="%")
drying = gs.rectangular(0, relative=0.001, label="drying")
inputs = {
    "m1": gs.rectangular(wet.mean(), 0.02, unit="g", label="balance"),
    "m0": gs.rectangular(dry.mean(), 0.02, unit="g", label="balance").plus(drying),
    "dW": boards.variation,
}
result = gs.budget(gs.Model("W = m1/m0 - 1 + dW", units={"W": "%"}), inputs)

if __name__ == "__main__":
    print(boards, result, sep="\n\n")
