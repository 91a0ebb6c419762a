"""Measurement uncertainty from SymPy models, by the GUM and its supplements (JCGM 100-106).

The public names are listed in `__init__.pyi`. Each is imported when it is first used, so a program pays
only for what it needs.
"""

import lazy_loader as _lazy

__version__ = "1.1.0"

_load, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    """Keeps what it loads, since the loader would go through the import system at every use."""
    found = globals()[name] = _load(name)
    return found
