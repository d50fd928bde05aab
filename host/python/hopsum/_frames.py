"""A pandas frame as the CSV file that a careful user would save. pandas is never imported."""

from __future__ import annotations

import csv
import datetime
import io
import numbers
import sys
from decimal import Decimal
from typing import TYPE_CHECKING, TypeGuard

if TYPE_CHECKING:
    import pandas

# No amount is larger or finer, and writing one out in digits could fill the memory.
MAX_EXPONENT = 40
# The digits that a float64 always holds. Those beyond are residue, as in 0.1 + 0.2.
_FLOAT_DIGITS = 15


def is_frame(value: object) -> TypeGuard[pandas.DataFrame]:
    module = sys.modules.get("pandas")
    return module is not None and isinstance(value, module.DataFrame)


def decimal(value: Decimal | numbers.Real) -> Decimal:
    if isinstance(value, Decimal):
        return value
    if isinstance(value, numbers.Integral):
        return Decimal(int(value))
    # Through its text, so that a float32 keeps only the digits that it has.
    return Decimal(f"{Decimal(str(value)):.{_FLOAT_DIGITS}g}").normalize()


def reading(value: object) -> dict[str, str]:
    """What need not be guessed about the file of a frame."""
    if not is_frame(value):
        return {}
    known = {"delimiter": "comma", "encoding": "utf-8"}
    has_fractions = any(
        _is_number(cell) and not isinstance(cell, numbers.Integral)
        for _, column in value.items()
        for cell in column.dropna().head(1)
    )
    return known | ({"number_format": "point"} if has_fractions else {})


def to_csv(frame: pandas.DataFrame) -> bytes:
    """The headings are line 1, and the row at position `i` is line `i + 2`."""
    headings = [_heading(name) for name in frame.columns]
    columns = [_texts(column) for _, column in frame.items()]
    # Unnamed whole numbers only count the rows; any other index labels them.
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        levels = frame.index.to_frame(index=False)
        headings[:0] = [_heading(name) for name in frame.index.names]
        columns[:0] = [_texts(level) for _, level in levels.items()]
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows([headings, *zip(*columns, strict=True)])
    return out.getvalue().encode()


def _heading(name: object) -> str:
    parts = name if isinstance(name, tuple) else (name,)
    return " ".join(_text(part) for part in parts if part is not None)


def _texts(column: pandas.Series) -> list[str]:
    """Floats get the decimals of the finest among them, as they would be printed."""
    pairs = zip(column.array, column.isna(), strict=True)
    cells = [None if is_missing else cell for cell, is_missing in pairs]
    exact = [decimal(cell) if _is_number(cell) else None for cell in cells]
    exact = [it if it is not None and _is_amount(it) else None for it in exact]
    floats = [not isinstance(cell, Decimal | numbers.Integral) for cell in cells]
    places = max(
        (-int(it.as_tuple().exponent) for it, is_float in zip(exact, floats) if it and is_float),
        default=0,
    )
    return [
        _text(cell) if it is None else f"{it:.{max(places, 0)}f}" if is_float else f"{it:f}"
        for cell, it, is_float in zip(cells, exact, floats, strict=True)
    ]


def _is_number(cell: object) -> TypeGuard[Decimal | numbers.Real]:
    return isinstance(cell, Decimal | numbers.Real) and not isinstance(cell, bool)


def _is_amount(value: Decimal) -> bool:
    return value.is_finite() and abs(value.adjusted()) <= MAX_EXPONENT


def _text(cell: object) -> str:
    if isinstance(cell, datetime.date):
        return f"{cell:%Y-%m-%d}"
    # On one line, so that lines keep counting rows.
    return "" if cell is None else " ".join(str(cell).split())
