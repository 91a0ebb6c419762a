"""Measurement uncertainty from SymPy models, by the GUM and its supplements (JCGM 100-106).

Each name is imported when it is first used, so a program pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "1.0.0"

if TYPE_CHECKING:
    pass

_HOMES = {
    "errors": "EvaluationError FormatError GumsymError GumsymWarning InputError ModelError Notice UnitError",
    "modelling.model": "Model",
    "quantities.quantity": "Quantity",
    "quantities.type_a": "readings simultaneous",
    "quantities.type_b": "accuracy arcsine certificate constant curvilinear_trapezoid from_distribution from_samples normal rectangular resolution student_t trapezoidal triangular",
    "quantities.correlation": "correlate correlation covariance",
    "propagation.budgets": "budget",
    "propagation.result": "Budget",
    "propagation.rows": "Row",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}


def __getattr__(name: str) -> Any:
    if name in ("circular", "series"):
        return import_module(f"gumsym.{name}")
    if name not in _HOME_OF:
        raise AttributeError(f"module 'gumsym' has no attribute {name!r}")
    found = globals()[name] = getattr(import_module(f"gumsym.{_HOME_OF[name]}"), name)
    return found
