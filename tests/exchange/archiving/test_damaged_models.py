"""Archives of tables and integrals with one number changed, under a checksum that fits."""

import json
from contextlib import suppress

import pytest
import sympy as sp

import gumsym as gs
from gumsym.exchange.archiving.archives import checksum


@pytest.mark.filterwarnings("ignore::gumsym.GumsymWarning")  # another root makes another model
def test_any_node_as_the_root_gives_a_result_or_our_error(tmp_path):
    a, t, f = sp.Symbol("a"), sp.Symbol("t"), sp.Function("f")
    table = gs.interpolation([0, 1, 2], [1, 3, 2], kind="cubic")
    path = tmp_path / "model.json"
    gs.save(gs.Model(sp.Integral(f(a * t), (t, 0, 1)), functions={"f": table}), path)
    archive, refused = json.loads(path.read_text()), 0
    (model,) = archive["objects"]
    for root in range(len(model["nodes"])):
        model["definitions"] = [["y", root]]
        path.write_text(json.dumps(archive | {"sha256": checksum([model])}))
        try:
            loaded = gs.load(path)
        except gs.FormatError:
            refused += 1
            continue
        with suppress(gs.GumsymError):
            gs.budget(loaded, {"a": gs.normal(1, 0.01)})
    assert 0 < refused < len(model["nodes"])
