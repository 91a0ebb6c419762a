import numpy as np
import pytest
import sympy as sp

import gumsym as gs
from tests.support import near

i, n = sp.symbols("i n", integer=True)
X = sp.IndexedBase("X")
THREE = {"X": [gs.normal(value, 0.01) for value in (1, 2, 6)]}


def normals(values):
    return [normals(row) if np.ndim(row) else gs.normal(row, 1e-5) for row in values]


@pytest.mark.parametrize(
    ("model", "more", "value", "slopes"),
    [
        ("y = X[0] - mean(X)", {}, -2, [2 / 3, -1 / 3, -1 / 3]),
        ("y = sum(w*X)/sum(w)", {"w": np.array([1, 1, 2])}, 3.75, [0.25, 0.25, 0.5]),
        ("d = X - mean(X)\ny = sum(d^2)/(len(X) - 1) + d[0]*0", {}, 7, [-2, -1, 3]),
        (sp.Product(X[i], (i, 0, 2)), {}, 12, [12, 6, 2]),
        (sp.Sum(X[i], (i, 0, n - 1)) / n, {n: 3}, 3, [1 / 3] * 3),
        (sp.Sum(i * X[i - 1], (i, 1, n)), {n: 3}, 23, [1, 2, 3]),
    ],
    ids=str,
)
def test_sums_and_products(model, more, value, slopes, tmp_path):
    result = gs.budget(model, THREE | more)
    assert result.value == near(value)
    assert [result.sensitivities[f"X[{at}]"] for at in range(3)] == near(slopes)
    gs.save(result, tmp_path / "b.json")
    assert gs.load(tmp_path / "b.json").rows[0].formula is not None


def test_one_model_serves_any_length():
    model = gs.Model("y = mean(X)")
    assert model.inputs == ("X",)
    assert [gs.budget(model, {"X": normals(range(count))}).u for count in (1, 4)] == near([1e-5, 5e-6])


@pytest.mark.parametrize(
    ("model", "inputs", "message"),
    [
        ("y = sum(X*w)", {"w": [1, 2]}, "different lengths"),
        ("y = X[3] + sum(X)", {}, r"X\[3\]"),
        ("y = sum(X) + mean(a)", {"a": 1}, "needs a vector"),
        ("y = sum(X)", {"X": []}, "must have elements"),
        (sp.Sum(X[i], (i, 0, n)), {n: gs.normal(2, 0.1)}, "exact whole number"),
        (sp.Sum(X[i], (i, 0, n)), {}, "'n'"),
        (sp.Sum(X[0] ** i, (i, 0, 10**9)), {}, "at most"),
    ],
    ids=str,
)
def test_what_does_not_fit_is_refused(model, inputs, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.budget(model, THREE | inputs)


@pytest.mark.parametrize("size", [2, 4, 10])
def test_inverse_and_determinant_against_numpy(size, tmp_path):
    rng = np.random.default_rng(size)
    matrix, vector = rng.normal(size=(size, size)) + 3 * np.eye(size), rng.normal(size=size)
    A, b = sp.MatrixSymbol("A", size, size), sp.MatrixSymbol("b", size, 1)
    inputs, inverse = {A: normals(matrix), b: normals(vector)}, np.linalg.inv(matrix)
    model = gs.Model({"d": sp.Determinant(A), "v": A.I * b})

    solution, expected = gs.budget(model, inputs, output="v"), inverse @ vector
    assert [part.value for part in solution] == near(list(expected))
    spreads = 1e-5 * np.linalg.norm(inverse, axis=1) * np.sqrt(1 + expected @ expected)
    assert [part.u for part in solution] == near(list(spreads))

    gs.save(model, tmp_path / "m.json")
    determinant = gs.budget(gs.load(tmp_path / "m.json"), inputs, output="d")
    assert determinant.value == near(np.linalg.det(matrix))
    assert determinant.u == near(1e-5 * abs(determinant.value) * np.linalg.norm(inverse))


def test_a_matrix_output_has_its_shape_and_one_unit():
    a, b = sp.symbols("a b")
    model = gs.Model({"M": sp.Matrix([[a, b], [a + b, a - b]])}, units={"M": "mm"})
    found = gs.budget(model, {a: gs.normal(1, 0.3, unit="m"), b: gs.normal(200, 40, unit="cm")})
    assert (found.shape, found[1, 0].name, found[1, 0].u) == ((2, 2), "M[1, 0]", near(500))


def test_durations_of_pandas_are_elements_in_seconds():
    pd = pytest.importorskip("pandas")
    durations = pd.to_timedelta(pd.Series([1, 2]), unit="ms")
    found = gs.budget("y = f*sum(T)", {"T": durations, "f": gs.normal("1 kHz", "1 Hz")})
    assert found.to("1").value == near(3)
