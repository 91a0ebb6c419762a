"""Consensus values and characteristic limits in an archive."""

from gumsym.decisions.detection.characteristic_limits import DetectionLimits
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.decisions import LABEL
from gumsym.exchange.archiving.fields import Kind
from gumsym.fitting.consensus.entries import read_participants
from gumsym.fitting.consensus.result import METHODS, Consensus

_CONSENSUS_FIELDS = {
    "method": f.choice(*METHODS),
    "quantity": f.QUANTITY,
    **f.each(f.SIZE, "tau chi_squared"),
    "p_value": f.FRACTION,
    **f.each(f.pairs(LABEL, f.QUANTITY), "results equivalence"),
    "excluded": f.many(LABEL),
    "weights": f.pairs(LABEL, f.NUMBER),
    "notices": f.NOTICES,
}
_DETECTION_FIELDS = {
    **f.each(f.TEXT, "name gross"),
    **f.each(f.FLAG, "detected _fixed_u"),
    **f.each(f.SIZE, "threshold value u"),
    "limit": f.optional(f.SIZE),
    **f.each(f.row(f.NUMBER, f.NUMBER), "interval shortest_interval"),
    "unit": f.NAME,
    "quantity": f.QUANTITY,
    **f.each(f.PROBABILITY, "alpha beta p"),
    "notices": f.NOTICES,
}


def _sound_consensus(item: Consensus) -> bool:
    read_participants(item.results, item.excluded)
    return list(item.results) == list(item.equivalence) == list(item.weights)


KINDS = {
    "consensus": Kind(Consensus, _CONSENSUS_FIELDS, _sound_consensus),
    "detection-limits": Kind(DetectionLimits, _DETECTION_FIELDS),
}
