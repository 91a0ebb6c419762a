"""Earlier results that would have to be worked out again, where a sweep or a search varies one input."""

from collections.abc import Iterable, Iterator, Mapping

from gumsym.graph.complex_nodes import complex_name
from gumsym.notices import Notice
from gumsym.notices.sampling import RESULT_STAYS
from gumsym.quantities.origins import ancestry
from gumsym.quantities.parts import host_and_effects, loadings_of, origin_of
from gumsym.quantities.quantity import Quantity


def stale_results(inputs: Mapping[str, Quantity], varied: Iterable[str]) -> Iterator[Notice]:
    """A notice for each input, or effect on a varied input, that was computed from a varied one."""
    changing = {name: inputs[name] for name in varied}
    staying = [(name, item) for name, item in inputs.items() if name not in changing]
    for name, item in changing.items():
        staying += [(effect.label or f"{name} (effect)", effect) for effect in host_and_effects(item)[1:]]
    for other, result in staying:
        if not origin_of(result) and len(host_and_effects(result)) < 2:
            continue
        ancestors = {*map(id, ancestry([result]))}
        effects = host_and_effects(result)[1:]
        for name, item in changing.items():
            host = host_and_effects(item)[0]
            holders = [result] if origin_of(result) else effects  # a host with the same sources is the same meter
            if id(item) in ancestors or id(host) in ancestors or any(_has_the_sources_of(x, host) for x in holders):
                yield RESULT_STAYS.notice([complex_name(other)], result=complex_name(other), name=complex_name(name))


def _has_the_sources_of(result: Quantity, host: Quantity) -> bool:
    """As one has that was computed from the same input in another unit. Two results may merely share a standard."""
    sources = loadings_of(host).keys()
    return bool(sources) and not origin_of(host) and sources <= loadings_of(result).keys()
