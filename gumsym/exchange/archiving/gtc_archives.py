"""The JSON archives of GTC, read as a mapping of quantities."""

import math
from collections.abc import Mapping

from gumsym.exchange.archiving.fields import DOF, NAME, NUMBER, SIZE, TEXT, Damage, Field, Json, many, number, require
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity
from gumsym.quantities.gtc import Leaf, combination_of
from gumsym.quantities.making import revised, with_figures
from gumsym.quantities.quantity import Quantity

_CORRELATION = number(-1, 1)


def is_gtc_archive(archive: Json) -> bool:
    return isinstance(archive, dict) and archive.get("CLASS") == "Archive"


def read_gtc_archive(archive: Json) -> dict[str, AnyQuantity]:
    """By the names that the numbers were added under."""
    try:
        nodes = archive["leaf_nodes"]
        leaves = {uid: _leaf(node) for uid, node in nodes.items()}
        found: dict[str, AnyQuantity] = {
            name: _quantity(entry, nodes, leaves) for name, entry in archive["tagged_real"].items()
        }
        for name, entry in archive["tagged_complex"].items():
            parts = (_quantity(archive["untagged_real"][entry[key]], nodes, leaves) for key in ("n_re", "n_im"))
            real, imag = (revised(part, label=_read(NAME, entry["label"])) for part in parts)
            found[name] = ComplexQuantity(real=real, imag=imag)
    except KeyError as error:
        raise Damage(f"it lacks {str(error)[:60]}") from None
    except (AttributeError, TypeError):
        raise Damage("it is not laid out as GTC 1.5 writes it") from None
    return found


def _read(field: Field, data: Json) -> Json:
    """These fields refer to no other object."""
    return field.read(data, lambda place, kinds: None)


def _leaf(node: Json) -> Leaf:
    dof = math.inf if node["df"] is None else _read(DOF, node["df"])
    correlations = {uid: _read(_CORRELATION, r) for uid, r in node.get("correlation", {}).items()}
    together = node.get("ensemble") or node.get("complex") or []
    return Leaf(dof, correlations, frozenset(_read(many(TEXT), together)))


def _quantity(entry: Json, nodes: Json, leaves: Mapping[str, Leaf]) -> Quantity:
    if entry["CLASS"] == "ElementaryReal":
        node = nodes[entry["uid"]]
        value, label, components = entry["x"], node["label"], {entry["uid"]: _read(SIZE, node["u"])}
    else:
        value, label = entry["value"], entry["label"]
        components = _components(entry["u_components"]) | _components(entry["d_components"])
    require(components.keys() <= leaves.keys(), "a result depends on an input that it does not hold")
    template = Quantity(value=0.0, label=_read(NAME, label))
    return with_figures(template, _read(NUMBER, value), combination_of(components, leaves.get))


def _components(vector: Json) -> dict[str, float]:
    uids, sizes = _read(many(TEXT), vector["index"]), _read(many(NUMBER), vector["value"])
    require(len(uids) == len(sizes), "a result has more components than inputs, or fewer")
    return dict(zip(uids, sizes))
