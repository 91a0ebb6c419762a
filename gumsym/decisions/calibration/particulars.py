"""Who, what and when: the facts of a calibration certificate that are no results (ISO/IEC 17025 7.8.2.1, 7.8.4.1)."""

import datetime
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from itertools import pairwise
from typing import Any

from gumsym.errors import InputError, brief, nearest
from gumsym.phrases import Phrase, joined, phrase

# What 7.8.2.1 and 7.8.4.1 ask of every certificate, apart from its title and its results.
_ASKED_FOR = (
    "identifier", "laboratory", "customer", "item", "method", "date", "issued", "conditions", "traceability",
    "responsible",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Party:
    """A laboratory or a customer."""

    name: str
    street: str | None = None
    post_code: str | None = None
    city: str | None = None
    country: str | None = None
    email: str | None = None
    phone: str | None = None

    def __str__(self) -> str:
        town = " ".join(filter(None, (self.post_code, self.city)))
        return ", ".join(filter(None, (self.name, self.street, town, self.country, self.email, self.phone)))


@dataclass(frozen=True, kw_only=True)
class Signatory:
    """One who authorises the certificate."""

    name: str
    role: str | None = None

    def __str__(self) -> str:
        return f"{self.name}, {self.role}" if self.role else self.name


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """`date` is that of the calibration, or its first day. `country` is a code of ISO 3166-1, such as "UA"."""

    identifier: str | None = None
    title: str | None = None
    replaces: str | None = None  # the certificate that this one amends (7.8.8)
    country: str | None = None
    laboratory: Party | None = None
    accreditation: str | None = None
    location: str | None = None  # if not the laboratory
    customer: Party | None = None
    item: str | None = None
    manufacturer: str | None = None
    model: str | None = None
    serial: str | None = None
    condition: str | None = None  # of the item, as it was received
    method: str | None = None
    deviations: str | None = None  # from the method
    received: datetime.date | None = None
    date: datetime.date | None = None
    end_date: datetime.date | None = None
    issued: datetime.date | None = None
    conditions: str | None = None  # of the environment
    traceability: str | None = None
    standards: tuple[str, ...] = ()
    adjustment: str | None = None
    remarks: str | None = None
    responsible: tuple[Signatory, ...] = ()

    def facts(self) -> list[tuple[Phrase, str]]:
        """Those that are given, each under its heading."""
        lines = [
            (phrase("Certificate"), self.identifier),
            (phrase("Replaces"), self.replaces),
            (phrase("Laboratory"), self.laboratory),
            (phrase("Accreditation"), self.accreditation),
            (phrase("Customer"), self.customer),
            (phrase("Item"), self.item),
            (phrase("Manufacturer"), self.manufacturer),
            (phrase("Type of item"), self.model),
            (phrase("Serial number"), self.serial),
            (phrase("Condition on receipt"), self.condition),
            (phrase("Method"), self.method),
            (phrase("Deviations from the method"), self.deviations),
            (phrase("Place of calibration"), self.location),
            (phrase("Date of receipt"), self.received),
            (phrase("Date of calibration"), self._days()),
            (phrase("Date of issue"), self.issued),
            (phrase("Conditions"), self.conditions),
            (phrase("Standards used"), "; ".join(self.standards)),
            (phrase("Traceability"), self.traceability),
            (phrase("Adjustment"), self.adjustment),
            (phrase("Remarks"), self.remarks),
            (phrase("Authorised by"), "; ".join(map(str, self.responsible))),
        ]
        return [(heading, fact if isinstance(fact, str) else str(fact)) for heading, fact in lines if fact]

    def lacking(self) -> list[str]:
        """The keys that ISO/IEC 17025 asks for and that are not given."""
        return [key for key in _ASKED_FOR if not getattr(self, key)]

    def to_dict(self) -> dict[str, Any]:
        """What is given, as `read_particulars` takes it."""
        plain: dict[str, Any] = _plain(self)
        return plain

    def _days(self) -> str | None:
        if self.date and self.end_date and self.end_date != self.date:
            return joined([str(self.date), str(self.end_date)], " – ")
        return str(self.date) if self.date else None


def _plain(fact: object) -> Any:
    if isinstance(fact, Particulars | Party | Signatory):
        return {key: _plain(item) for key, item in vars(fact).items() if item}
    if isinstance(fact, tuple):
        return [_plain(item) for item in fact]
    return str(fact)


def read_particulars(given: object) -> Particulars:
    """From a mapping with the keys of `Particulars`, as in the `[certificate]` of a study."""
    if isinstance(given, Particulars):
        return given
    found = Particulars(**_facts("certificate", given, Particulars, _READERS))
    if found.end_date and not found.date:
        raise InputError("end_date needs date, the first day of the calibration")
    days = [(key, getattr(found, key)) for key in ("received", "date", "end_date", "issued") if getattr(found, key)]
    for (earlier, first), (later, second) in pairwise(days):
        if second < first:
            raise InputError(f"{later}, {second}, is before {earlier}, {first}")
    return found


_Reader = Callable[[str, object], object]


def _facts(what: str, given: object, record: type, readers: Mapping[str, _Reader]) -> dict[str, Any]:
    keys = [item.name for item in fields(record)]
    if not isinstance(given, Mapping):
        raise InputError(f"{what} must be a table with some of the keys {', '.join(keys)}, got {brief(given)}")
    for key in given:
        if key not in keys:
            raise InputError(f"{what} has no key '{key}'{nearest(str(key), keys)}; its keys are {', '.join(keys)}")
    return {key: readers.get(key, _text)(key, fact) for key, fact in given.items() if fact not in (None, "")}


def _text(key: str, given: object) -> str:
    """A whole number will do, but not 2026.10, which would lose its last digit."""
    if isinstance(given, bool) or not isinstance(given, str | int):
        raise InputError(f"{key} must be text in quotation marks, got {brief(given)}")
    return str(given).strip()


def _country(key: str, given: object) -> str:
    if not re.fullmatch("[A-Za-z]{2}", code := _text(key, given)):
        raise InputError(f'{key} must be a code of two letters (ISO 3166-1), such as "UA", got {brief(given)}')
    return code.upper()


def _day(key: str, given: object) -> datetime.date:
    if isinstance(given, datetime.datetime):
        return given.date()
    if isinstance(given, datetime.date):
        return given
    try:
        return datetime.date.fromisoformat(_text(key, given))
    except ValueError:
        raise InputError(f"{key} must be a date such as 2026-11-03, got {brief(given)}") from None


def _named(key: str, given: object, record: type) -> dict[str, Any]:
    """Text alone is the name."""
    found = _facts(key, {"name": given} if isinstance(given, str) else given, record, {})
    if "name" not in found:
        raise InputError(f"{key} needs a name")
    return found


def _party(key: str, given: object) -> Party:
    return Party(**_named(key, given, Party))


def _one_or_more(given: object) -> list[object]:
    return list(given) if isinstance(given, list | tuple) else [given]


def _signatories(key: str, given: object) -> tuple[Signatory, ...]:
    return tuple(Signatory(**_named(key, person, Signatory)) for person in _one_or_more(given))


def _texts(key: str, given: object) -> tuple[str, ...]:
    return tuple(_text(key, item) for item in _one_or_more(given))


_READERS: dict[str, _Reader] = {
    "country": _country,
    "laboratory": _party,
    "customer": _party,
    "received": _day,
    "date": _day,
    "end_date": _day,
    "issued": _day,
    "standards": _texts,
    "responsible": _signatories,
}
