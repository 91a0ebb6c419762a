"""One result of each kind that has a report, each made when it is first asked for."""

import warnings
from functools import cache

import sympy as sp

import gumsym as gs
from tests.support import EXAMPLES, example
from tests.textbook import TABLE_13

# Text that would act in one format or another.
NASTY = r'=1+1 <script>alert("x")</script> | *b* \input{z} $x^$ 100% &_# #read("report.typ") @a ]]> Ж'
ODD = sp.Symbol(r"<b>\x$")

PARTICULARS = {
    "identifier": "К-17",
    "laboratory": {"name": "Лабораторія", "city": "Київ"},
    "accreditation": "Атестат 40001",
    "customer": "Завод",
    "item": "Вольтметр",
    "serial": "0042",
    "method": "МК-1",
    "date": "2026-11-03",
    "issued": "2026-11-05",
    "conditions": "23 °C",
    "traceability": "ДЕТУ 08-04",
    "responsible": ["Керівник", "Інженер"],
}


def voltmeter(errors=(0.001, -0.009, 0.0105, 0.02), tolerance=0.01, **options):
    """At 1, 2, ... V, where u = √(0.6² + 0.8²) mV = 1 mV, so that U is 2 mV."""
    points = {
        f"#{volts}": {"Vx": gs.normal(volts + error, 0.0006, unit="V"), "Vs": gs.normal(volts, 0.0008, unit="V")}
        for volts, error in enumerate(errors, 1)
    }
    limits = {"tolerance": tolerance, "rule": "four-way"} if tolerance else {}
    return gs.calibrate("E = Vx - Vs", points, k=2, **limits, **options)


def _odd_budget():
    inputs = {ODD: gs.normal(1, 0.3, label=NASTY, note=NASTY), "b": gs.rectangular(2, 0.2), "c": gs.readings([1, 2, 4])}
    return gs.budget(ODD**2 * sp.Symbol("b") + sp.Symbol("c"), gs.correlate(inputs, {(ODD, "b"): 0.5}), order=2)


_TWO = {"a": gs.normal(1.5, 0.1, unit="m"), "b": gs.rectangular(2.5, 0.1, unit="m")}
_LABORATORIES = {name: gs.normal(x, 0.1, unit="g") for name, x in zip(["A", "B", NASTY, "D"], [1.0, 1.1, 1.5, 2.0])}
_RATES = {"rg": gs.counts(900, time="100 s"), "r0": gs.counts(800, time="100 s")}
_MISMATCH = ["G = a*g + d", "m = abs(G)"]
_REFLECTIONS = {
    "a": gs.normal(1, 0.01),
    "g": gs.readings([0.2 + 0.1j, 0.21 + 0.12j, 0.19 + 0.11j, 0.2 + 0.09j]),
    "d": gs.ring(0.01),
}
_MAKERS = {
    "budget": _odd_budget,
    "budgets": lambda: example("impedance").results,
    "study": lambda: gs.read_study(EXAMPLES / "moisture.toml").evaluate(),
    "validation": lambda: gs.validate("y = exp(x)", {"x": gs.normal(0, 0.3)}, digits=1, rng=5),
    "series": lambda: gs.series.analyse(TABLE_13, systematic=[0.01], unit="V"),
    "few": lambda: gs.series.analyse([1, 2, 4]),
    "johnson": lambda: example("bearings").curve,
    "arc": lambda: gs.circular.interval([359, 1, 2, 358]),
    "line": lambda: example("thermometer").line,
    "fit": lambda: gs.fit("y = a + b*x^2", {"x": [1, 2, 3, 4], "y": [2.1, 4.9, 10.1, 17]}, units={"y": "V"}),
    "sweep": lambda: gs.sweep("y = 1/x", {"x": gs.normal(1, 0.01)}, {"x": [0, 1, 2]}),
    "simulation": lambda: gs.monte_carlo("y = Abs(x)", {"x": gs.normal(0, 1)}, trials=5000, rng=1),
    "conformity": lambda: gs.conformity(gs.normal(1.5, 0.1, unit="mm"), lower=1, upper=2, guard=1),
    "risk": lambda: gs.global_risk(gs.normal(1.5, 0.2), gs.normal(0, 0.05), lower=1, upper=2),
    "requirement": lambda: gs.required_uncertainty("y = a + b", _TWO, "a", U=0.5),
    "coverage": lambda: gs.check_coverage("y = a + b", _TWO, trials=200, rng=1),
    "region": lambda: gs.coverage_region(gs.budget("x = a + b\ny = a - b", _TWO, output=["x", "y"])),
    "anova": lambda: gs.anova([[1.1, 1.3, 1.2], [1.6, 1.5, 1.8]], unit="g"),
    "allan": lambda: gs.series.allan(TABLE_13),
    "seconds": lambda: gs.series.analyse(["10°00′12.5″", "10°00′14.0″", "10°00′11.0″", "10°00′13.5″"]),
    "consensus": lambda: gs.consensus(_LABORATORIES, exclude=["D"]),
    "detection": lambda: gs.detection_limits("net = rg - r0", _RATES, "rg"),
    "complex": lambda: gs.budget(_MISMATCH, _REFLECTIONS, output=["G", "m"], order=2),
    "complex study": lambda: gs.read_study(EXAMPLES / "reflection.toml").evaluate(trials=2000, rng=1),
    "complex simulation": lambda: gs.monte_carlo(_MISMATCH, _REFLECTIONS, output="G", trials=2000, rng=1),
    "complex sweep": lambda: gs.sweep("Y = 1/Z", {"Z": gs.complex_normal(1, 0.02, unit="ohm")}, {"Z": [0, 1 + 1j, 2j]}),
    "capability": lambda: voltmeter().capability("Vs"),
    "certificate": lambda: voltmeter(certificate=PARTICULARS),
}
KINDS = tuple(_MAKERS)


@cache
def specimen(kind):
    with warnings.catch_warnings(action="ignore"):
        return _MAKERS[kind]()
