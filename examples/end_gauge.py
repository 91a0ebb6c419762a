"""GUM H.1: an end gauge of nominally 50 mm, compared with a standard."""

import sympy as sp

import gumsym as gs

length, ls, d, alphas, theta, dalpha, dtheta = sp.symbols("l ls d alphas theta dalpha dtheta")
model = gs.Model({length: ls + d - ls * (dalpha * theta + alphas * dtheta)}, units={length: "mm"})
inputs = {
    ls: gs.certificate(50.000623, 75e-6, k=3, dof=18, unit="mm", label="standard"),
    d: gs.normal(215, 13 / 5**0.5, dof=24, type="A", unit="nm", label="repeatability").plus(
        gs.certificate(0, 0.01, p=0.95, dof=5, unit="µm", label="comparator, random"),
        gs.certificate(0, 0.02, k=3, reliability=0.25, unit="µm", label="comparator, systematic"),
    ),
    alphas: gs.rectangular(11.5e-6, 2e-6, unit="1/°C"),
    # Deviations from 20 °C are differences, and so can be multiplied.
    theta: gs.normal(-0.1, 0.2, unit="Δ°C", label="mean").plus(gs.arcsine(0, 0.5, label="cycling")),
    dalpha: gs.rectangular(0, 1e-6, reliability=0.10, unit="1/°C"),
    dtheta: gs.rectangular(0, 0.05, reliability=0.50, unit="Δ°C"),
}

if __name__ == "__main__":
    # The first budget carries a notice: two products of zero estimates add to u (H.1.7). The second has them.
    print(gs.budget(model, inputs, p=0.99, truncate_dof=True), end="\n\n")
    print(gs.budget(model, inputs, p=0.99, truncate_dof=True, order=2).statement())
