"""A platinum resistance thermometer, from its calibration points to a temperature. The figures are illustrative."""

from pathlib import Path

import gumsym as gs

table = gs.read_table(Path(__file__).with_name("platinum_points.csv"))

# Each bath temperature has an error of its own. That of the reference thermometer is common to them all.
reference = gs.certificate(0, U=0.010, k=2, unit="Δ°C", label="Reference thermometer")
baths = [gs.normal(t, u, unit="°C") + reference for t, u in zip(table["t"], table["u(t)"])]

# The Callendar-Van Dusen equation above 0 °C (IEC 60751). It needs no starting values.
curve = gs.fit("R = R0*(1 + A*t + B*t^2)", {"t": baths, "R": table["R"]}, u={"R": table["u(R)"]})

# In use: the temperature that gives a new resistance, and the effects that the calibration does not know.
resistance = gs.readings([146.0871, 146.0868, 146.0874, 146.0866, 146.0872], unit="Ω")
inputs = {
    "t_curve": curve.invert(resistance),
    "heating": gs.rectangular(0.003, 0.002, unit="Δ°C", label="Self-heating"),
    "drift": gs.rectangular(0, 0.005, unit="Δ°C", label="Drift since the calibration"),
}
result = gs.budget("t = t_curve - heating + drift", inputs)

if __name__ == "__main__":
    print(curve, end="\n\n")
    print(result)
