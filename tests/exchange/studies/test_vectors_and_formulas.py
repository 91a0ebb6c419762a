import pytest

import gumsym as gs
from tests.support import near

SUM = 'model = "y = sum(X) + X[0]"\n'


@pytest.mark.parametrize(
    ("inputs", "u"),
    [
        ('[inputs.X]\nkind = "normal"\nvalue = [1, 2]\nu = 1', 5**0.5),
        ('[inputs.X]\nkind = "normal"\nvalue = [1, 2]\nu = [1.5, 4]', 5),
        ('[[inputs.X]]\nkind = "normal"\nvalue = 1\nu = 1.5\n[[inputs.X]]\nkind = "normal"\nvalue = 2\nu = 4', 5),
        ('[inputs.X]\nkind = "normal"\nvalue = [1, 2]\nu = 1\n[[correlations]]\nbetween = ["X[0]", "X[1]"]\nr = 1', 3),
        ("[inputs]\nX = [1, 2]", 0),
    ],
)
def test_vector_inputs(inputs, u, study, tmp_path):
    gs.save(study(SUM + inputs), tmp_path / "s.json")
    found = gs.load(tmp_path / "s.json").evaluate().budgets["y"]
    assert (found.value, found.u) == near((4, u))


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ('[inputs.X]\nkind = "normal"\nvalue = [1, 2]\nu = [1]', "input 'X': value has 2 elements, but u has 1"),
        ('[inputs.X]\nkind = "normal"\nvalue = [1, 2]\nu = [1, -1]', r"input 'X\[1\]': u must not be negative"),
        ("[inputs]\nX = []", "at least one element"),
    ],
)
def test_bad_vectors(inputs, message, study):
    with pytest.raises(gs.GumsymError, match=message):
        study(SUM + inputs)


def test_an_empirical_equation(study):
    found = study(
        'model = "rho = 1000 - 0.2*t"\n[outputs.rho]\nunit = "kg/m3"\nempirical = { t = "°C" }\n'
        '[inputs.t]\nkind = "normal"\nvalue = "293.15 K"\nu = 0.5'
    ).evaluate()
    assert (found.budgets["rho"].value, found.budgets["rho"].u) == near((996, 0.1))
