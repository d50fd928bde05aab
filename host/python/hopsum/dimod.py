"""hopsum's QUBO engines as a dimod sampler. It needs dimod: `pip install 'hopsum[dimod]'`."""

# dimod is only partly typed.
# mypy: allow-untyped-calls, allow-subclassing-any, no-warn-return-any

from __future__ import annotations

import operator
import secrets
from typing import Any

try:
    import dimod
    import numpy
    from dimod.core.sampler import Sampler
except ImportError as missing:
    raise ImportError("hopsum.dimod needs dimod: pip install dimod") from missing

from . import _errors, _inputs, _native
from ._inputs import Path

__all__ = ["HopsumSampler"]

_TERM = numpy.dtype([("i", "<u4"), ("j", "<u4"), ("bias", "<f8")])
_DEFAULT_SWEEPS = 1000
# The annealer runs this many reads side by side, so fewer would be no quicker.
_READS_AT_ONCE = 32
_MAX_DISTINCT = 10_000
# What SimulatedAnnealingSampler takes to steer a search that hopsum steers itself.
_UNUSED = (
    "beta_range",
    "beta_schedule",
    "beta_schedule_type",
    "initial_states",
    "initial_states_generator",
    "interrupt_function",
    "num_sweeps_per_beta",
    "proposal_acceptance_criteria",
    "randomize_order",
)


class HopsumSampler(Sampler):
    """Takes the place of `SimulatedAnnealingSampler`.

    It is an optimiser: its reads are the best distinct samples found, not independent draws.
    `backend`, `port` and `board` are as for the command, and `sample` may override them.
    """

    def __init__(
        self, backend: str = "auto", port: Path | None = None, board: str | None = None
    ) -> None:
        self._engine = {"backend": backend, "port": port, "board": board}

    @property
    def parameters(self) -> dict[str, list[str]]:
        own = ("num_reads", "num_sweeps", "seed", "time_limit", "stop_at", "threads")
        return {name: [] for name in (*own, *self._engine, *_UNUSED)}

    @property
    def properties(self) -> dict[str, Any]:
        return dict(self._engine)

    def sample(
        self,
        bqm: dimod.BinaryQuadraticModel,
        *,
        num_reads: int | None = None,
        num_sweeps: int | None = None,
        seed: int | None = None,
        time_limit: float | None = None,
        stop_at: float | None = None,
        threads: int | None = None,
        **parameters: Any,
    ) -> dimod.SampleSet:
        """Returns `num_reads` samples, the best first. They repeat only if too few were found.

        The search tries as many flips as `num_reads` (at least 32) reads of `num_sweeps` sweeps
        would. With `time_limit` or `stop_at`, and without `num_sweeps`, it goes on as `hopsum qubo`
        does. `info` has the `backend` that answered, and whether the best is proved `optimal`.
        """
        parameters = self.remove_unknown_kwargs(**parameters)
        if unused := [name for name in _UNUSED if parameters.get(name) is not None]:
            _errors.warn(
                f"hopsum chooses its own starts and schedule; ignored: {', '.join(unused)}"
            )
        reads = _count("num_reads", num_reads, 1)
        labels = list(bqm.variables)
        terms, offset = _terms(bqm, labels)
        flips = max(reads, _READS_AT_ONCE) * _count("num_sweeps", num_sweeps, _DEFAULT_SWEEPS)
        is_open_ended = num_sweeps is None and (time_limit is not None or stop_at is not None)
        settings = _inputs.settings(
            samples=min(reads, _MAX_DISTINCT),
            effort=None if is_open_ended else min(flips * len(labels), 2**63),
            stop_at=None if stop_at is None else float(stop_at) - offset,
            seed=secrets.randbits(64) if seed is None else seed,
            time_limit=time_limit,
            threads=threads,
            **{name: parameters.get(name, default) for name, default in self._engine.items()},
        )
        values, count, backend, optimal = _native.minimize(len(labels), terms, settings)
        found = numpy.frombuffer(values, numpy.int8).reshape(count, len(labels))
        samples = found[numpy.sort(numpy.arange(reads) % count)]
        if bqm.vartype is dimod.SPIN:
            samples = 2 * samples - 1
        info = {"backend": backend, "optimal": optimal}
        return dimod.SampleSet.from_samples_bqm((samples, labels), bqm, info=info)


def _count(name: str, value: int | None, default: int) -> int:
    count = default if value is None else operator.index(value)
    if count < 1:
        raise ValueError(f"{name} must be at least 1")
    return count


def _terms(bqm: dimod.BinaryQuadraticModel, labels: list[Any]) -> tuple[bytes, float]:
    """The model over 0 and 1, packed, and its offset."""
    vectors: Any = bqm.to_numpy_vectors(labels, sort_indices=False)
    linear, (rows, columns, quadratic), offset = vectors
    linear, quadratic = numpy.asarray(linear, float), numpy.asarray(quadratic, float)
    rows, columns = numpy.asarray(rows, numpy.intp), numpy.asarray(columns, numpy.intp)
    if bqm.vartype is dimod.SPIN:  # s = 2x - 1
        offset = offset - linear.sum() + quadratic.sum()
        coupled = sum(numpy.bincount(ends, quadratic, len(labels)) for ends in (rows, columns))
        linear, quadratic = 2 * (linear - coupled), 4 * quadratic
    diagonal = numpy.arange(len(labels))
    terms = numpy.empty(len(labels) + len(quadratic), _TERM)
    terms["i"] = numpy.concatenate([diagonal, rows])
    terms["j"] = numpy.concatenate([diagonal, columns])
    terms["bias"] = numpy.concatenate([linear, quadratic])
    return terms.tobytes(), float(offset)
