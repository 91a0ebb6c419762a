"""Objects of an older format, brought to the present one before they are read."""

from collections.abc import Mapping

from gumsym.exchange.archiving.fields import Json, Kind


def from_format_1(entry: Mapping[str, Json], kind: Kind) -> dict[str, Json]:
    """Format 2 only adds: new kinds, the fields that are marked `added`, and `remark` on every notice."""
    upgraded = {key.lstrip("_"): field.in_format_1[0] for key, field in kind.fields.items() if field.in_format_1}
    upgraded |= entry
    notices = upgraded.get("notices")
    if isinstance(notices, list):
        upgraded["notices"] = [[*notice, False] for notice in notices]
    return upgraded
