"""Active and reactive power, from eight readings of a phase shift that lie on both sides of zero.

The readings are illustrative.
"""

import gumsym as gs

phases = [357.9, 1.2, 358.6, 356.8, 359.4, 0.3, 357.2, 358.1]
inputs = {
    "V": gs.accuracy(230.1, of_reading=0.001, offset=0.05, unit="V"),
    "I": gs.certificate(4.982, 0.006, k=2, unit="A"),
    "phi": gs.angles(phases, resolution=0.1, signed=True),
}
power = gs.budget("Q = V*I*sin(phi)\nP = V*I*cos(phi)", inputs, output=["P", "Q"])

if __name__ == "__main__":
    print(gs.circular.interval(phases, signed=True), power["P"], power["Q"], sep="\n\n")
