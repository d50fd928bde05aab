"""`hopsum.reconcile` and its results."""

from __future__ import annotations

import json
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from . import _inputs, _native
from ._inputs import Document, Number, Path
from ._ledger import Ledger, Row, prepared, rows


@dataclass(frozen=True)
class Match:
    """Lines of both lists that belong together. Each rival is its left and its right lines."""

    confidence: Literal["sure", "possible"]
    left: tuple[Row, ...]
    right: tuple[Row, ...]
    difference: Decimal
    rivals: tuple[tuple[tuple[int, ...], tuple[int, ...]], ...]


class Reconciliation:
    """What `reconcile` found. `str()` gives the command's text."""

    def __init__(self, native: _native.Reconciliation) -> None:
        self._native = native
        whole = self.to_dict()
        self.matches: tuple[Match, ...] = tuple(_match(it) for it in whole["matches"])
        self.unmatched_left: tuple[Row, ...] = rows(whole["unmatched"]["left"])
        self.unmatched_right: tuple[Row, ...] = rows(whole["unmatched"]["right"])
        self.total_left: Decimal = Decimal(whole["summary"]["total"]["left"])
        self.total_right: Decimal = Decimal(whole["summary"]["total"]["right"])
        self.difference: Decimal = Decimal(whole["summary"]["difference"])

    @property
    def ok(self) -> bool:
        """Whether the command would end with status 0: every line is in a sure match."""
        return self._native.is_settled()

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON, in which amounts are texts."""
        result: dict[str, Any] = json.loads(self._native.json())
        return result

    def to_xlsx(self) -> bytes:
        """The workbook of `--xlsx`."""
        return self._native.xlsx()

    def __str__(self) -> str:
        return self._native.text().decode()

    def __repr__(self) -> str:
        open_lines = len(self.unmatched_left) + len(self.unmatched_right)
        return f"<hopsum.Reconciliation: {len(self.matches)} matches, {open_lines} open lines>"


def reconcile(
    left: Document | Ledger,
    right: Document | Ledger,
    *,
    days: int | None = None,
    tolerance: Number | None = None,
    signs: Literal["same", "opposite"] | None = None,
    backend: str = "auto",
    port: Path | None = None,
    board: str | None = None,
    seed: int = 0,
    threads: int | None = None,
    time_limit: float | None = None,
) -> Reconciliation:
    """Matches two lists: paths, files' bytes or frames. A `Ledger` around one names its columns.

    The options are those of `hopsum reconcile`.
    """
    settings = _inputs.settings(
        days=days,
        tolerance=_inputs.tolerance(tolerance),
        signs=signs,
        backend=backend,
        port=port,
        board=board,
        seed=seed,
        threads=threads,
        time_limit=time_limit,
    )
    native = _native.reconcile(prepared(left, "left"), prepared(right, "right"), settings)
    return Reconciliation(native)


def _match(it: Any) -> Match:
    rivals = tuple((tuple(rival["left"]), tuple(rival["right"])) for rival in it["rivals"])
    left, right = rows(it["left"]), rows(it["right"])
    return Match(it["confidence"], left, right, Decimal(it["difference"]), rivals)
