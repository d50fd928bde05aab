"""`hopsum.solve` and its results."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from . import _frames, _inputs, _native
from ._inputs import Document, Number, Path
from ._ledger import Ledger, Row, prepared, rows


@dataclass(frozen=True)
class Subset:
    """Some of the amounts. `indices` count from 0, and `difference` is the target less their sum."""

    indices: tuple[int, ...]
    rows: tuple[Row, ...]
    difference: Decimal

    @property
    def amounts(self) -> tuple[Decimal, ...]:
        return tuple(row.value for row in self.rows)


class Answer:
    """What `solve` found. It is true if solved, and `str()` gives the command's text.

    Unless it is solved, `indices`, `rows` and `amounts` are empty, and `difference` is None.
    """

    def __init__(self, json_line: str, text: str) -> None:
        self._json, self._text = json_line, text
        whole = self.to_dict()
        self.status: Literal["solved", "impossible", "not_found"] = whole["status"]
        found = _subset(whole) if self else None
        self.indices: tuple[int, ...] = found.indices if found else ()
        self.rows: tuple[Row, ...] = found.rows if found else ()
        self.amounts: tuple[Decimal, ...] = found.amounts if found else ()
        self.difference: Decimal | None = found.difference if found else None
        self.probably_coincidence: bool = whole.get("probably_coincidence", False)
        self.nearest: Subset | None = _subset(whole["nearest"]) if "nearest" in whole else None
        self.answers: tuple[Subset, ...] = tuple(map(_subset, whole.get("answers", ())))

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON, in which amounts are texts."""
        result: dict[str, Any] = json.loads(self._json)
        return result

    def __bool__(self) -> bool:
        return self.status == "solved"

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<hopsum.Answer: {self.status}, indices {self.indices}>"


def solve(
    amounts: Iterable[Number] | Document | Ledger,
    target: Number,
    *,
    tolerance: Number | None = None,
    max_parts: int | None = None,
    nearest: bool = False,
    all: bool = False,
    limit: int = 100,
    backend: str = "auto",
    port: Path | None = None,
    board: str | None = None,
    seed: int = 0,
    threads: int | None = None,
    time_limit: float | None = None,
) -> Answer:
    """Finds which amounts make the target: of an iterable, or of a path, a file's bytes or a frame.

    The options are those of `hopsum solve`.
    """
    is_file = isinstance(amounts, str | os.PathLike | bytes | bytearray | memoryview | Ledger)
    given: Any = amounts
    settings = _inputs.settings(
        tolerance=_inputs.tolerance(tolerance),
        max_parts=max_parts,
        nearest=nearest,
        limit=limit if all else None,
        backend=backend,
        port=port,
        board=board,
        seed=seed,
        threads=threads,
        time_limit=time_limit,
    )
    source = (
        prepared(given, "amounts")
        if is_file or _frames.is_frame(amounts)
        else [_inputs.amount(it, f"amounts[{i}]") for i, it in enumerate(given)]
    )
    return Answer(*_native.solve(source, _inputs.amount(target, "target"), settings))


def _subset(it: Any) -> Subset:
    return Subset(tuple(it["indices"]), rows(it.get("rows", ())), Decimal(it["difference"]))
