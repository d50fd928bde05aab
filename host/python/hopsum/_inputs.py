"""Python's values as the native half takes them."""

from __future__ import annotations

import numbers
import os
from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias

from . import _frames

if TYPE_CHECKING:
    import pandas

Path: TypeAlias = str | os.PathLike[str]
Document: TypeAlias = "Path | bytes | bytearray | memoryview | pandas.DataFrame"
Number: TypeAlias = Decimal | int | float | str


def source(document: Document, name: str) -> str | tuple[str, bytes]:
    """A path as it is, and anything else as content that is called `name`."""
    if isinstance(document, str | os.PathLike):
        return os.fspath(document)
    if isinstance(document, bytes | bytearray | memoryview):
        return name, bytes(document)
    if _frames.is_frame(document):
        return f"{name}.csv", _frames.to_csv(document)
    raise TypeError(f"{name}: expected a path, bytes or a DataFrame, not {type(document).__name__}")


def amount(value: object, name: str) -> str:
    """An amount in plain digits. A text is taken as Python writes numbers."""
    if isinstance(value, bool) or not isinstance(value, Decimal | numbers.Real | str):
        raise TypeError(f"{name}: expected a number, not {type(value).__name__}")
    try:
        exact = Decimal(value) if isinstance(value, str) else _frames.decimal(value)
    except ArithmeticError:
        raise ValueError(f"{name}: {value!r} is not a number") from None
    if not exact.is_finite() or abs(exact.adjusted()) > _frames.MAX_EXPONENT:
        raise ValueError(f"{name}: {value!r} is not an amount")
    return f"{exact:f}"


def tolerance(value: Number | None) -> str | None:
    """As an amount, but a text may hold a percentage."""
    return value if value is None or isinstance(value, str) else amount(value, "tolerance")


def settings(**options: object) -> dict[str, str]:
    """The options that are set, as the texts that the command's flags take."""

    def text(value: object) -> str:
        return str(value).lower() if isinstance(value, bool) else str(value)

    return {name: text(value) for name, value in options.items() if value is not None}
