"""GUM H.2: resistance, reactance and impedance from five simultaneous sets of readings."""

import sympy as sp

import gumsym as gs

voltage, current, phi = sp.symbols("V I phi")
ratio = voltage / current
model = gs.Model({"R": ratio * sp.cos(phi), "X": ratio * sp.sin(phi), "Z": ratio})
inputs = gs.simultaneous(
    {
        voltage: [5.007, 4.994, 5.005, 4.990, 4.999],
        current: [19.663, 19.639, 19.640, 19.685, 19.678],
        phi: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433],
    },
    units={voltage: "V", current: "mA", phi: "rad"},
)
results = gs.budget(model, inputs, output=["R", "X", "Z"])

if __name__ == "__main__":
    print(results["R"], end="\n\n")
    for result in results.values():
        print(result.statement(form="concise"))
    print(gs.correlation(results).round(3))
