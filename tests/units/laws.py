"""Ordinary formulas, with inputs drawn in any of their usual units. The sizes of the units are from NIST SP 811."""

import math
from typing import NamedTuple

from uncertainties import correlated_values_norm

import gumsym as gs
from tests.units.routes import PLAIN, run


class Scale(NamedTuple):
    """SI = size*number + zero."""

    unit: str
    size: float = 1.0
    zero: float = 0.0

    def number(self, si):
        return (si - self.zero) / self.size


def scales(text):
    return [Scale(unit, *map(float, figures)) for unit, *figures in map(str.split, text.split(","))]


DEGREE = math.pi / 180
CELSIUS, FAHRENHEIT = "°C 1 273.15", f"°F {5 / 9} {459.67 * 5 / 9}"
# Each kind with its range in SI units, and its units.
KINDS = {
    "length": ((0.1, 2), scales("m, mm 1e-3, in 0.0254, µm 1e-6")),
    "area": ((0.1, 2), scales("m^2, cm² 1e-4")),
    "time": ((1, 100), scales("s, min 60, ms 1e-3, h 3600")),
    "mass": ((0.1, 2), scales("kg, g 1e-3, lb 0.45359237")),
    "volume": ((0.001, 0.01), scales("L 1e-3, m3, mL 1e-6")),
    "density": ((1, 2), scales("kg/m3, g/cm³ 1000, mg/L 1e-3")),
    "speed": ((1, 2), scales(f"m/s, km/h {1 / 3.6}")),
    "volt": ((1, 10), scales("V, mV 1e-3, кВ 1e3")),
    "amp": ((0.1, 1), scales("A, mA 1e-3")),
    "ohm": ((50, 200), scales("Ω, kOhm 1e3")),
    "watt": ((1, 10), scales("W, mW 1e-3")),
    "joule": ((1, 10), scales("J, kJ 1e3, Wh 3600")),
    "pascal": ((5e4, 2e5), scales("Pa, bar 1e5, kPa 1e3, psi 6894.757293168361")),
    "mole": ((1, 2), scales("mol, mmol 1e-3")),
    "fraction": ((0.001, 0.02), scales("1, % 0.01, ppm 1e-6, mV/V 1e-3")),
    "angle": ((0.1, 1.2), scales(f"rad, deg {DEGREE}, gon {math.pi / 200}, arcmin {DEGREE / 60}")),
    "temperature": ((253, 373), scales(f"K, {CELSIUS}, {CELSIUS}, {FAHRENHEIT}")),
    "ice": ((271, 277), scales(f"K, {CELSIUS}, {CELSIUS}, {FAHRENHEIT}")),
    "correction": ((-0.5, 0.5), scales(f"K, mK 1e-3, °C, °C, delta_degC, °F {5 / 9}")),
    "difference": ((1, 2), scales(f"K, mK 1e-3, °C, delta_degC, delta_degF {5 / 9}")),
    "expansion": ((1e-5, 1e-4), scales("1/K, ppm/K 1e-6, 1/°C, 1/°F 1.8, µm/(m*K) 1e-6")),
    "heat": ((500, 4200), scales("J/(kg*K), kJ/(kg*°C) 1e3")),
    "gas": ((8.3, 8.4), scales("J/(mol*K), L*bar/(mol*K) 100")),
    # Sums of decibels are linear, so their "SI" number is that in dBW, dBV or dB.
    "level": ((-40, 0), scales("dBW, dBm 1 -30, dBµW 1 -60")),
    "volt_level": ((-40, 0), scales("dBV, dBµV 1 -120, dBmV 1 -60")),
    "gain": ((1, 20), scales("dB, dBi")),
    "loss": ((0.1, 1), scales("dB/m, dB/km 1e-3")),
}
# The lines of a model | the kind of its result | those of its inputs
_LAWS = """
r = U/J; y = r*(1 + e) | ohm | U volt, J amp, e fraction
p = U*J*cos(f); y = p*t | joule | U volt, J amp, f angle, t time
w = a - b; y = w/V | density | a mass, b mass, V volume
s = sqrt(a**2 + b**2); y = s/t | speed | a length, b length, t time
r = d/2; y = pi*r**2 | area | d length
h = L*sin(a + b); y = h + c | length | L length, a angle, b angle, c length
e = (a - b)/b; y = e + d | fraction | a volt, b volt, d fraction
k = 1 - e; y = m*k/(1 + g) | mass | m mass, e fraction, g fraction
x = s/L; y = x + a | angle | s length, L length, a angle
x = t + d; y = x + e | temperature | t temperature, d correction, e correction
x = t - d; y = x + e | temperature | t temperature, d correction, e correction
x = d + t; y = x - e | temperature | d correction, t ice, e correction
x = a + b; y = x/2 | temperature | a temperature, b temperature
x = (a + b)/2; y = x + d | temperature | a ice, b temperature, d correction
x = (a + b)/2; y = x - d | temperature | a ice, b temperature, d correction
x = (a + b + c)/3; y = x - r | difference | a ice, b temperature, c temperature, r ice
x = a - b; y = d - x | difference | a temperature, b temperature, d correction
x = (a - b)/2; y = x + d | difference | a temperature, b temperature, d correction
x = a - b; y = (x + d)*k | fraction | a temperature, b temperature, d correction, k expansion
x = a - b; y = x + d | difference | a temperature, b temperature, d correction
x = a - b; y = x - d | difference | a ice, b ice, d correction
x = a + d; y = x - b | difference | a temperature, d correction, b ice
x = a - b; y = c + x | temperature | a temperature, b temperature, c temperature
x = a - b; y = c + x | temperature | a temperature, b temperature, c ice
x = a - b; y = c + x | temperature | a ice, b ice, c ice
x = a - b; y = b + e*x | temperature | a temperature, b temperature, e fraction
x = t - r; y = L*(1 + a*x) | length | t temperature, r temperature, L length, a expansion
x = t - r; y = L*a*x | length | t ice, r ice, L length, a expansion
x = a*d; y = L*x | length | d correction, a expansion, L length
x = b - a; y = m*c*x | joule | b temperature, a ice, m mass, c heat
x = t + d; y = p*V/(R*x) | mole | t temperature, d correction, p pascal, V volume, R gas
x = t - d; y = n*R*x/V | pascal | t temperature, d correction, n mole, R gas, V volume
x = a/b; y = p*x | pascal | a temperature, b ice, p pascal
x = e/a; y = t + x | temperature | e fraction, a expansion, t temperature
x = P + G; y = x - A | level | P level, G gain, A gain
x = P - Q; y = x + G | gain | P level, Q level, G gain
x = P - Q; y = R + x | volt_level | P level, Q level, R volt_level
x = P + Q; y = x/2 | level | P level, Q level
x = a*L; y = P - x | level | a loss, L length, P level
x = 20*log10(a/b); y = x + G | gain | a volt, b volt, G gain
x = 10*log10(a/b); y = P + x | level | a watt, b watt, P level
x = 10**(G/20); y = U*x | volt | G gain, U volt
x = 10**((P - Q)/10); y = W*x | watt | P level, Q level, W watt
"""
LAWS = [[part.strip() for part in line.split("|")] for line in _LAWS.strip().splitlines()]


class Case(NamedTuple):
    lines: list[str]
    inputs: dict[str, gs.Quantity]
    unit: str
    value: float
    u: float


def drawn(law, rng):
    """The law at random values in random units, with its first two inputs correlated."""
    text, result, kinds = law
    inputs, figures = {}, []
    for name, kind in map(str.split, kinds.split(",")):
        (low, high), choices = KINDS[kind]
        scale, si, u = choices[rng.integers(len(choices))], rng.uniform(low, high), 1e-5 * (high - low)
        si = 0.0 if kind == "correction" and rng.random() < 0.4 else si
        inputs[name] = gs.normal(scale.number(si), u / scale.size, unit=scale.unit)
        figures.append((si, u))
    r = [[1.0 if i == j else 0.5 * (i + j == 1) for i in range(len(inputs))] for j in range(len(inputs))]
    lines = text.split("; ")
    exact = run(lines, PLAIN, dict(zip(inputs, correlated_values_norm(figures, r))))
    choices = KINDS[result][1]
    scale = choices[rng.integers(len(choices))]
    return Case(lines, gs.correlate(inputs, r), scale.unit, scale.number(exact.n), exact.s / scale.size)
