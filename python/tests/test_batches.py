"""A code whose blocks depend on their batch is named, and no honest one is."""

import importlib

import numpy as np
import pytest
from conftest import ROOT

import backchannel
from backchannel import _batches
from backchannel._exchange import End

RANDOM = np.random.default_rng()


@pytest.fixture(autouse=True)
def seeded():
    RANDOM.bit_generator.state = np.random.default_rng(1).bit_generator.state


class Honest(backchannel.FeedbackCode):
    bits, widths = 1, [1] * 4

    def send(self, round, bits, sent, heard, state):
        return 1.0 - 2.0 * bits

    def decode(self, received, state):
        return received.sum(axis=1, keepdims=True)


def rounded_by_batch(values):
    """As a matrix product may be, when only the blocks that are still open go into it."""
    return values * (1 + 1e-7 * np.sin(1e3 * values.sum(dtype=np.float64)))


class Dithered(Honest):
    def send(self, round, bits, *rest):
        return super().send(round, bits, *rest) + RANDOM.standard_normal(bits.shape)


class OneDrawForAll(Honest):
    def decode(self, received, state):
        return RANDOM.choice([1, 2]) * super().decode(received, state)


class Chaotic(Honest):
    widths = [1] * 30

    def send(self, round, bits, sent, heard, state):
        last = state["x"] if round > 1 else heard[:, :1] if round else 1.0 - 2.0 * bits
        state["x"] = np.sin(9 * rounded_by_batch(last.astype(np.float64)))
        return state["x"]


class Threshold(Honest):
    def wanted(self, round, received, state):
        return rounded_by_batch(1e4 * received[:, :1].astype(np.float64)) % 1 < 0.5


class Certain(Honest):
    def decode(self, received, state):
        total = super().decode(received, state)
        return np.where(abs(total) > 2, total * np.inf, total)


class BatchPower(Honest):
    def send(self, round, bits, sent, heard, state):
        values = (heard - sent)[:, -1:] if round else 1.0 - 2.0 * bits
        return values / np.sqrt(np.mean(values**2))


class BatchPowerWithDropout(BatchPower):
    def send(self, round, bits, sent, heard, state):
        return super().send(round, bits, sent, heard, state) * (RANDOM.random(bits.shape) < 0.9)


class BatchAnswer(Honest):
    def answer(self, round, received, state):
        return received[:, -1:] / abs(received).max()


class WorstHalf(Honest):
    def wanted(self, round, received, state):
        sure = abs(received.sum(axis=1, keepdims=True))
        return sure < np.median(sure)


class BatchDecoder(Honest):
    def decode(self, received, state):
        return super().decode((received - received.mean(0)) / received.std(0), state)


class WrongReshape(Honest):
    def decode(self, received, state):
        return received.reshape(4, -1).sum(axis=0)[:, None]


class BitsInSelf(Honest):
    def send(self, round, bits, sent, heard, state):
        if round == 0:
            self.values = 1.0 - 2.0 * bits
        return self.values


class SumInSelf(Honest):
    def answer(self, round, received, state):
        self.total = received[:, -1:] + (self.total if round else 0)
        return received[:, -1:]

    def decode(self, received, state):
        return self.total


def probe(code, esn0_db):
    channel = backchannel.Channel(10 ** (esn0_db / 10), 0.01)
    return _batches.of_feedback_code(End(code(channel)), End(code(channel)), channel)


@pytest.mark.parametrize("code", [Honest, Dithered, OneDrawForAll, Chaotic, Threshold, Certain])
def test_an_honest_code_gives_no_alarm(code):
    assert [warning for esn0_db in range(-10, 30, 4) for warning in probe(code, esn0_db)] == []


@pytest.mark.parametrize("esn0_db", [-5, 0, 20])
@pytest.mark.parametrize(
    "code, method",
    [
        (BatchPower, "send"),
        (BatchPowerWithDropout, "send"),
        (BatchAnswer, "answer"),
        (WorstHalf, "wanted"),
        (BatchDecoder, "decode"),
        (WrongReshape, "decode"),
        (BitsInSelf, "send"),
        (SumInSelf, "decode"),
    ],
)
def test_the_method_that_depends_on_the_batch_is_named(code, method, esn0_db):
    (warning,) = probe(code, esn0_db)
    assert f"of its batch, in {method}. " in warning


def test_a_block_that_goes_on_after_a_pause_is_named():
    class InTurns(Honest):
        def wanted(self, round, received, state):
            return (received[:, :1] > 0) == (round % 2 == 0)

    # Those that began above 0 want rounds 1 and 3, and the others round 2. So each resumes once.
    (warning,) = backchannel.check(InTurns, esn0_db=0, sigma2=0, blocks=1000).warnings
    assert "and then more, 1000 times" in warning


def test_a_value_that_is_not_wanted_may_be_anything():
    class Careless(Honest):
        def send(self, round, bits, sent, heard, state):
            return np.where(state["wanted"], 1.0 - 2.0 * bits, np.nan)

        def wanted(self, round, received, state):
            return abs(received[:, :1]) < 1

    assert backchannel.check(Careless, esn0_db=0, sigma2=0, blocks=1000).power_ratio == 1


def test_the_learned_example_is_named_in_training_mode(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples/python/learned")

    class Unfrozen(importlib.import_module("plugin").Learned):
        def __init__(self, channel):
            super().__init__(channel)
            self.model.train()

    assert "of its batch, in send. " in probe(Unfrozen, -1)[0]


class Thrice(backchannel.OuterCode):
    info_bits, length = 4, 12

    def encode(self, bits):
        return np.tile(bits, 3)

    def decode(self, soft_bits):
        return soft_bits.reshape(-1, 3, 4).sum(axis=1) < 0


def test_an_outer_code_is_probed_too():
    class Centred(Thrice):
        def decode(self, soft_bits):
            return super().decode(soft_bits - soft_bits.mean(axis=0))

    assert _batches.of_outer_code(Thrice()) == []
    assert "other frames of its batch, in decode. " in _batches.of_outer_code(Centred())[0]


COUNTING = """
calls = 0

def send(self, round, bits, sent, heard, state):
    # Only a probe has batches of this size. Had it run here, the link's bits would be inverted.
    type(self).calls += len(bits) == 256
    return (1.0 - 2.0 * bits) * (-1 if self.calls else 1)

def decode(self, received, state):
    return (received - received.mean(axis=0)).sum(axis=1, keepdims=True)
"""


def test_a_run_and_a_sweep_warn_and_their_codes_never_see_the_probe(plugin):
    folder = plugin(COUNTING)
    keys = {"inner.scheme": "mine", "outer.code": "uncoded", "stop.frames": 20}
    keys["stream.margin"] = 0
    result = backchannel.run({**keys, "forward.esn0_db": 15}, plugins=folder, in_process=True)
    curve = backchannel.sweep(keys, vary={"forward.esn0_db": [15]}, plugins=folder, threads=1)
    for counted in result, curve["points"][0]:
        assert counted["frame_errors"] == 0
        assert sum("of its batch, in decode. " in each for each in counted["warnings"]) == 1
