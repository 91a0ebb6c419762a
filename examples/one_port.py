"""The one-port correction of a network analyser by an open, a short and a load, over 1,601 frequencies.

The indications are simulated: the analyser has known error terms, and the item is 75 Ω behind 50 ps of line.
"""

import numpy as np

import gumsym as gs

# An indication is m = D + T*G/(1 - M*G), with the directivity D, the tracking T and the source match M. That keeps
# the cross ratio of any four points, so the three standards give G with no need of the error terms themselves.
model = gs.Model(
    """
    q = (m - m_load)*(m_open - m_short)/((m - m_short)*(m_open - m_load))
    G = (load*(open - short) - q*short*(open - load))/(open - short - q*(open - load))
    RL = -20*log10(abs(G))
    """,
    units={"RL": "dB"},
)

frequency = np.linspace(10e6, 18e9, 1601)


def behind(delay, reflection):
    """A reflection as it is seen through a line, there and back."""
    return reflection * np.exp(-4j * np.pi * frequency * delay)


def indicated(reflection):
    directivity, tracking, match = behind(20e-12, 0.03), behind(400e-12, 0.9), behind(70e-12, 0.08)
    return directivity + tracking * reflection / (1 - match * reflection)


item = behind(50e-12, (75 - 50) / (75 + 50))
standards = {"open": behind(30e-12, 1), "short": behind(32e-12, -1), "load": np.zeros(len(frequency), complex)}
columns = standards | {f"m_{name}": indicated(known) for name, known in standards.items()} | {"m": indicated(item)}

# The columns give the values, and these the uncertainties: of the standards' definitions, and of the noise.
inputs = {
    "open": gs.complex_normal(1, 0.004),
    "short": gs.complex_normal(-1, 0.003),
    "load": gs.complex_normal(0, 0.002),
}
inputs |= {name: gs.complex_normal(0, 0.0002, dof=9, type="A") for name in ("m", "m_open", "m_short", "m_load")}

results = gs.sweep(model, inputs, columns, output=["G", "RL"])

if __name__ == "__main__":
    G, RL = results["G"], results["RL"]
    for row in range(0, len(frequency), 400):
        print(
            f"{frequency[row] / 1e9:6.2f} GHz  G = {G.value[row]:+.4f}, u = {G.real.u[row]:.4f}",
            f"  return loss ({RL.value[row]:.2f} ± {RL.U[row]:.2f}) dB",
            f"  share of the load {100 * G.shares['load'][row]:.0f} %",
        )
