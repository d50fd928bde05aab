#!/usr/bin/env python3
"""The same call on HopsumSampler and on SimulatedAnnealingSampler, conversion included.

The models are generated from a seed. Needs: pip install . dwave-samplers
"""

# Ocean is only partly typed.
# mypy: allow-untyped-calls, disable-error-code="import-untyped"

import argparse
import random
import statistics
import time
from typing import Any

import dimod
from dwave.samplers import SimulatedAnnealingSampler
from hopsum.dimod import HopsumSampler


def spin_glass(spins: int, couplings: int) -> Any:
    """Couplings of 1 or -1, between pairs drawn at random."""
    draw = random.Random(spins)
    pairs = draw.sample([(i, j) for i in range(spins) for j in range(i)], couplings)
    return dimod.BQM({}, {pair: draw.choice((-1, 1)) for pair in pairs}, 0, "SPIN")


def models() -> dict[str, Any]:
    return {
        "100 spins, dense": spin_glass(100, 4950),
        "800 spins, 19,000 couplings": spin_glass(800, 19_000),
        "2,000 spins, 4,000 couplings": spin_glass(2000, 4000),
        "500 bits, dense, real weights": dimod.generators.uniform(500, "BINARY", -1, 1, seed=1),
    }


def measure(sampler: Any, model: Any, seeds: int, **options: int) -> tuple[float, float]:
    """The mean processor time of a call, and the mean of its best energy."""
    started = time.process_time()
    energies = [sampler.sample(model, seed=seed, **options).first.energy for seed in range(seeds)]
    return (time.process_time() - started) / seeds, statistics.fmean(energies)


def main() -> None:
    """Prints a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="calls of each (default: 3)")
    seeds = parser.parse_args().seeds
    print("| Model | `num_reads` | hopsum, ms | Theirs, ms | Ratio | Best energy | Theirs |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for name, model in models().items():
        for reads in (1, 100):
            ours = measure(HopsumSampler(), model, seeds, num_reads=reads, threads=1)
            theirs = measure(SimulatedAnnealingSampler(), model, seeds, num_reads=reads)
            times = f"{ours[0] * 1e3:,.0f} | {theirs[0] * 1e3:,.0f} | {theirs[0] / ours[0]:.1f}"
            print(f"| {name} | {reads} | {times} | {ours[1]:,.1f} | {theirs[1]:,.1f} |")


if __name__ == "__main__":
    main()
