"""Earlier results that would have to be worked out again, where a sweep or a search varies one input."""

from collections.abc import Iterable, Iterator, Mapping

from gumsym.graph.complex_nodes import complex_name
from gumsym.notices import Notice
from gumsym.notices.sampling import RESULT_STAYS
from gumsym.quantities.origins import ancestry
from gumsym.quantities.parts import host_and_effects, loadings_of, origin_of
from gumsym.quantities.quantity import Quantity


def stale_results(inputs: Mapping[str, Quantity], varied: Iterable[str]) -> Iterator[Notice]:
    """A notice for each input that was computed from a varied one."""
    changing = {name: inputs[name] for name in varied}
    for other, result in inputs.items():
        if other in changing or not origin_of(result):
            continue
        ancestors = {*map(id, ancestry([result]))}
        for name, item in changing.items():
            if id(item) in ancestors or _has_the_sources_of(result, host_and_effects(item)[0]):
                yield RESULT_STAYS.notice([complex_name(other)], result=complex_name(other), name=complex_name(name))


def _has_the_sources_of(result: Quantity, host: Quantity) -> bool:
    """As one has that was computed from the same input in another unit. Two results may merely share a standard."""
    sources = loadings_of(host).keys()
    return bool(sources) and not origin_of(host) and sources <= loadings_of(result).keys()
