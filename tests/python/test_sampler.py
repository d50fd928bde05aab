import subprocess
import unittest

import dimod
import dimod.testing
import hopsum
import pytest
from conftest import COMMAND
from dwave.samplers import SimulatedAnnealingSampler
from hopsum.dimod import HopsumSampler


@dimod.testing.load_sampler_bqm_tests(HopsumSampler)
class TestAsDimodDoes(unittest.TestCase):
    def test_api(self):
        dimod.testing.assert_sampler_api(HopsumSampler())


def model(variables, vartype="SPIN"):
    bqm = dimod.generators.randint(variables, vartype, low=-9, high=9, seed=3)
    return bqm.relabel_variables({0: "z", 1: ("a", 1)}, inplace=False)


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
@pytest.mark.parametrize("backend", ["auto", "exact", "hopfield", "anneal", "twin"])
def test_each_backend_finds_the_ground_state(backend, vartype):
    bqm = model(12, vartype)
    samples = HopsumSampler(backend).sample(bqm, seed=1)
    assert samples.first.energy == dimod.ExactSolver().sample(bqm).first.energy
    assert samples.info["backend"] == {"auto": "exact"}.get(backend, backend)


def test_it_takes_the_place_of_simulated_annealing():
    assert set(SimulatedAnnealingSampler().parameters) <= set(HopsumSampler().parameters)
    bqm, options = model(60), {"num_reads": 20, "num_sweeps": 500, "seed": 5}
    theirs, own = (it().sample(bqm, **options) for it in (SimulatedAnnealingSampler, HopsumSampler))
    assert len(own) == len(theirs) and set(own.variables) == set(theirs.variables)
    assert own.first.energy <= theirs.first.energy
    assert own == HopsumSampler().sample(bqm, **options)
    with pytest.warns(hopsum.HopsumWarning, match="ignored: beta_range"):
        HopsumSampler().sample(bqm, beta_range=(0.1, 4))


def test_reads_repeat_only_when_there_are_too_few_states():
    samples = HopsumSampler().sample_ising({"a": 1, "b": 2}, {}, num_reads=6)
    assert list(samples.record.energy) == [-3, -3, -1, -1, 1, 3]


def test_stop_at_counts_the_offset():
    bqm = model(30)
    bqm.offset = 1000
    best = HopsumSampler().sample(bqm, seed=1).first.energy
    assert HopsumSampler().sample(bqm, stop_at=best, time_limit=86_400).first.energy <= best


def test_bad_models_and_options_raise():
    with pytest.raises(ValueError, match="finite"):
        HopsumSampler().sample_qubo({(0, 1): float("nan")})
    with pytest.raises(ValueError, match="num_reads"):
        HopsumSampler().sample(model(3), num_reads=0)


def test_it_samples_on_an_emulated_board():
    emulate = [COMMAND, "board", "emulate", "--engine", "dense"]
    with subprocess.Popen(emulate, stdout=subprocess.PIPE, text=True) as board:
        try:
            sampler = HopsumSampler("fpga", port=board.stdout.readline().strip())
            samples = sampler.sample_qubo({(0, 0): -1, (1, 1): -2, (0, 1): 4}, stop_at=-2)
        finally:
            board.kill()
    assert (samples.first.sample, samples.info["backend"]) == ({0: 0, 1: 1}, "fpga")
