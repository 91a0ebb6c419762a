import gc
import pydoc
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import gumsym as gs
from tests.support import ROOT, near


def python(code):
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    return done.stdout + done.stderr


def test_a_plain_budget_imports_nothing_heavy():
    code = "import sys, gumsym as gs; gs.budget('y = 2*x', {'x': gs.normal(1, 0.1, dof=5)})\n"
    assert (
        python(code + "print({'pint', 'sympy', 'scipy.stats', 'matplotlib', 'pandas'} & set(sys.modules))") == "set()\n"
    )


def test_no_global_state_changes_and_nothing_is_printed():
    code = """
import decimal, random, warnings, matplotlib, mpmath, numpy as np, pint, scipy.optimize, scipy.special, sympy
def state():
    settings = np.geterr(), list(warnings.filters), dict.copy(matplotlib.rcParams)
    settings += mpmath.mp.dps, decimal.getcontext().prec
    return settings, random.getstate(), np.random.get_state()[1].tobytes(), "ppb" in pint.get_application_registry()
before = state()
import gumsym as gs
model, inputs = gs.Model("y = t/(exp(x) - 1)"), {"x": gs.normal(400, 0.01), "t": gs.normal(1, 0.01, unit="ppb")}
gs.budget(model, inputs), gs.monte_carlo(model, inputs, trials=5000), [getattr(gs, name) for name in gs.__all__]
print(state() == before)
"""
    assert python(code) == "True\n"


def test_one_model_in_many_threads():
    model = gs.Model("y = x*exp(z)/exp(z - 1)", units={"y": "mm"})

    def job(n):
        return gs.budget(model, {"x": gs.normal(n, n / 100, unit="m"), "z": 800 if n % 50 == 0 else 1}).u / n

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(job, range(1, 600))) == near([27.18281828459] * 599)


def test_evaluations_do_not_grow_memory():
    def evaluate(start):
        for n in range(start, start + 600):
            gs.budget(f"y = x^2 + {n}", {"x": gs.normal(0, 1)})
            gs.budget("y = a*b", {"a": gs.normal(n, 1, dof=n), "b": gs.normal(1, 0.1)})
        gc.collect()
        return sys.getallocatedblocks()

    with warnings.catch_warnings(action="ignore"):
        full, later = evaluate(1), evaluate(1000)  # the first round fills the caches
    assert later - full < 300  # one object kept by either budget would make 600


def test_the_record_of_warnings_is_forgotten_before_it_grows():
    with warnings.catch_warnings(record=True, action="default") as shown:
        for first in [0, 0, *range(1, 300), 0]:
            gs.budget("y = x", {"x": 1, f"unused{first}": 1})
    assert sum("'unused0'" in str(warning.message) for warning in shown) == 2


def test_help_describes_the_cached_attributes():
    assert "rows" in pydoc.render_doc(gs.Budget)
