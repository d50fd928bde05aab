"""Lists of amounts, as `solve` and `reconcile` take and give them."""

from __future__ import annotations

import dataclasses
import datetime
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Any, Literal

from . import _frames, _inputs
from ._inputs import Document

Column = str | int | None


@dataclass(frozen=True, eq=False)
class Ledger:
    """A list, with what it does not say about itself. The rest is decided from its content.

    A column is given by its heading, or by its number counted from 1.
    """

    source: Document
    _: KW_ONLY
    amount: Column = None
    debit: Column = None
    credit: Column = None
    direction: Column = None
    date: Column = None
    reference: Column = None
    name: Column = None
    description: Column = None
    sheet: str | int | None = None
    where: str | Sequence[str] = ()
    currency: str | None = None
    date_order: str | None = None
    positive: Literal["debit", "credit"] | None = None
    keep_totals: bool = False
    number_format: str | None = None
    delimiter: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Row:
    """One line of a list. In a frame it is the row at position `line - 2`."""

    line: int
    label: str
    value: Decimal
    date: datetime.date | None


def prepared(
    given: Ledger | Document, name: str
) -> tuple[str | tuple[str, bytes], tuple[dict[str, str], list[str]]]:
    ledger = given if isinstance(given, Ledger) else Ledger(given)
    options = {field.name: getattr(ledger, field.name) for field in dataclasses.fields(ledger)}
    source, where = options.pop("source"), options.pop("where")
    settings = _frames.reading(source) | _inputs.settings(**options)
    filters = [where] if isinstance(where, str) else list(where)
    return _inputs.source(source, name), (settings, filters)


def rows(listed: Any) -> tuple[Row, ...]:
    def row(it: Any) -> Row:
        date = datetime.date.fromisoformat(it["date"]) if it.get("date") else None
        return Row(it["line"], it["label"], Decimal(it["value"]), date)

    return tuple(row(it) for it in listed)
