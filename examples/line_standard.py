"""A glass line standard measured by counting laser fringes, after Kotliar.

The inputs are illustrative: the source gives no figures. The modified Edlén equation has constants with
hidden units, so `empirical` states the units that it takes its numbers in.
"""

import gumsym as gs

model = gs.Model(
    """
    S = 1/wavelength^2
    n_s = 1 + 1e-8*(8342.54 + 2406147/(130 - S) + 15998/(38.9 - S))
    X = (1 + 1e-8*(0.601 - 0.00972*t)*p)/(1 + 0.003661*t)
    n = 1 + p*(n_s - 1)*X/96095.43 - 1e-10*(292.75/(t + 273.15))*(3.7345 - 0.0401*S)*p_v
    L = N*wavelength/(2*n)*(1 - alpha*(t_scale - 20)) + d_line + d_Abbe
    """,
    empirical={"S": {"wavelength": "µm"}, "X": {"t": "°C", "p": "Pa"}, "n": {"t": "°C", "p": "Pa", "p_v": "Pa"}},
    units={"L": "µm"},
)
inputs = {
    "N": gs.readings([632_092.61, 632_092.48, 632_092.75, 632_092.55, 632_092.70, 632_092.58], label="fringes"),
    "wavelength": gs.certificate(0.632_991_4, relative=2e-8, k=2, unit="µm", label="in vacuum"),
    "t": gs.certificate(20.12, 0.05, k=2, unit="°C", label="air"),
    "p": gs.rectangular(100_850, 40, unit="Pa"),
    "p_v": gs.rectangular(1_120, 120, unit="Pa", label="water vapour"),
    "alpha": gs.rectangular(8.5e-6, 0.5e-6, unit="1/K"),
    "t_scale": gs.certificate(20.08, 0.03, k=2, unit="°C"),
    "d_line": gs.normal(0, 0.02, unit="µm", label="line centring"),
    "d_Abbe": gs.rectangular(0, 0.03, unit="µm"),
}

if __name__ == "__main__":
    print("Illustrative inputs", gs.budget(model, inputs), sep="\n\n")
