import math
import pickle

import numpy as np
import pytest

import gumsym as gs
from gumsym.graph.expression import Expression, outline
from gumsym.modelling.model import model_of_outline
from tests.support import near


def leaves(count):
    return [Expression.of(object()) for _ in range(count)]


def test_the_outline_is_the_formula_without_its_leaves():
    a, b, c = leaves(3)
    assert outline(a * b + 2)[0] == outline(c * a + 2)[0]
    assert outline(a * b + 2)[0] not in (outline(a * a + 2)[0], outline(a * b + 3)[0], outline(2 + a * b)[0])


def test_a_deep_expression_neither_recurses_nor_blows_up():
    y = Expression.of("x")
    for _ in range(3000):
        y = y + y / 1000
    steps, found = outline(pickle.loads(pickle.dumps(y)))
    assert found == ["x"]
    assert gs.budget(model_of_outline(steps, ("x",)), {"x": gs.normal(1, 0.1)}).u == near(0.1 * 1.001**3000)


@pytest.mark.parametrize("use", [bool, float, math.sin, hash, np.isnan, lambda x: max(x, 1), lambda x: x in (0, 1)])
def test_it_has_no_value_to_give(use):
    with pytest.raises(TypeError):
        use(*leaves(1))
