"""Variable length and answers of their own width, in ``check`` and on the link."""

import importlib
import math

import numpy as np
import pytest
from conftest import ROOT
from test_early_stop import BLOCKS, simulate

import backchannel


@pytest.mark.parametrize("signal", ["ideal", "in-band"])
def test_the_early_stop_example_matches_numpy(monkeypatch, signal):
    monkeypatch.syspath_prepend(ROOT / "examples/python/early-stop")
    found = backchannel.check(
        importlib.import_module("early_stop").EarlyStop,
        esn0_db=0,
        feedback_esn0_db=0,
        stop_signal=signal,
        blocks=BLOCKS // 4,
    )
    wrong, uses = simulate(1, math.erfc(1) / 2 if signal == "in-band" else 0)
    chance = 4 * math.sqrt(5 / BLOCKS)
    assert found.block_error_rate == pytest.approx(wrong, abs=chance * math.sqrt(wrong))
    assert found.mean_length == pytest.approx(uses.mean(), abs=chance * uses.std())
    flags = 88 if signal == "in-band" else 0
    assert found.feedback_uses_ratio == pytest.approx(flags / found.mean_length)
    energy = found.power_ratio * found.mean_length
    assert found.ebn0_db == pytest.approx(10 * math.log10(energy / 8 / 2))
    assert found.stop_signal == signal


PARTS = """
import numpy as np
import backchannel

class Parts(backchannel.FeedbackCode):
    '''Two bits that stop apart. It sends louder where it heard that the receiver is wrong.'''

    name, bits, widths = "parts", 2, [2] * 5

    def send(self, round, bits, sent, heard, state):
        assert heard.shape[1] == round * getattr(self, "answer_widths", self.widths)[0]
        if round:
            assert ((sent[:, -2:] != 0) == state["told"]).all()
            assert (heard[~state["told"].any(axis=1), -1] == 0).all()
        state["told"] = state["wanted"]
        signs = 1.0 - 2.0 * bits
        return signs * (np.where(heard[:, -2:] * signs < 0, 1.5, 0.7) if round else 1)

    def total(self, received, state):
        assert len(state["noise"]) == received.shape[1] // 2
        assert state["noise"][0] == 1 / self.channel.rho
        weights = 2 / np.array(state["noise"])[:, None]
        return (received.reshape(len(received), -1, 2) * weights).sum(axis=1)

    def wanted(self, round, received, state):
        return abs(self.total(received, state)) < 2

    def decode(self, received, state):
        return self.total(received, state)

class Answering(Parts):
    name, answer_widths = "answering", [3] * 4

    def answer(self, round, received, state):
        return np.sign(self.total(received, state))[:, [0, 0, 1]]
"""


@pytest.mark.parametrize("name", ["Parts", "Answering"])
def test_check_counts_as_the_link_does_when_flags_are_misread(tmp_path, name):
    (tmp_path / "codes").mkdir()
    (tmp_path / "codes/parts.py").write_text(PARTS)
    keys = {
        "outer": {"code": "uncoded", "info_bits": 2},
        "inner.scheme": name.lower(),
        "forward.esn0_db": 0,
        "feedback.noise_variance": 1,
        "stream": {"slot_symbols": 4096, "margin": 0},
        "stop.frames": 81_920,
    }
    result = backchannel.run(keys, plugins=tmp_path / "codes", in_process=True)
    codes = {}
    exec(PARTS, codes)
    found = backchannel.check(codes[name], esn0_db=0, sigma2=1, blocks=81_920, group=4096)

    inner, measured = result["inner"], result["measured"]
    chance = 4 * math.sqrt(2 * found.block_errors)
    assert found.block_errors == pytest.approx(result["frame_errors"], abs=chance)
    # No quantity of a block here scatters by more than half its mean.
    close = {"rel": 4 * 0.5 * math.sqrt(2 / found.blocks)}
    assert found.mean_length == pytest.approx(inner["mean_length"], **close)
    assert found.power_ratio == pytest.approx(inner["power_ratio"], **close)
    assert found.feedback_power_ratio == pytest.approx(measured["feedback_power_ratio"], **close)
    assert found.feedback_uses_ratio == pytest.approx(measured["feedback_uses_ratio"], **close)
    assert found.power_by_round == pytest.approx(inner["power_by_round"], rel=0.03)
    assert found.ebn0_db == pytest.approx(measured["ebn0_db"], abs=0.05)
    assert not any("batch" in warning for warning in found.warnings + result["warnings"])


class Twice(backchannel.FeedbackCode):
    bits, widths = 1, [1, 1]

    def send(self, round, bits, sent, heard, state):
        return 1.0 - 2.0 * bits

    def decode(self, received, state):
        return received.sum(axis=1, keepdims=True)


def test_a_group_that_wants_nothing_is_decoded_at_once_whatever_the_transmitter_reads():
    class Content(Twice):
        widths = [1, 1, 1]

        def wanted(self, round, received, state):
            assert round == 0
            return np.zeros((len(received), 1), bool)

        def decode(self, received, state):
            assert state["noise"] == [1, math.inf, math.inf] and not received[:, 1:].any()
            return super().decode(received, state)

    found = backchannel.check(Content, esn0_db=0, sigma2=1, blocks=20_000)
    assert found.mean_length == pytest.approx(1 + math.erfc(1), abs=4 * math.sqrt(0.15 / 20_000))
    assert found.ber == pytest.approx(math.erfc(0.5**0.5) / 2, abs=4 * math.sqrt(0.16 / 20_000))


def test_a_code_of_fixed_length_may_use_the_names_for_itself():
    class Old(Twice):
        keys = {"wanted": 3}

        def send(self, round, bits, sent, heard, state):
            assert bool(state) == (round > 0)
            state["wanted"] = state.get("wanted", 0) + 1
            assert state["wanted"] == round + 1
            return super().send(round, bits, sent, heard, state)

        def answer(self, round, received, state):
            state.setdefault("noise", []).append("mine")
            return received[:, -1:]

        def decode(self, received, state):
            assert state["noise"] == ["mine", "mine"]
            return super().decode(received, state)

    class New(Twice):
        wanted = 3

        def send(self, round, bits, sent, heard, state):
            return super().send(round, bits, sent, heard, state) * state["wanted"]

        def decode(self, received, state):
            return super().decode(received / state["noise"], state)

    plain = backchannel.check(Twice, esn0_db=0, sigma2=0, blocks=1000)
    for code in Old, New:
        assert backchannel.check(code, esn0_db=0, sigma2=0, blocks=1000) == plain


@pytest.mark.parametrize(
    "attributes, words",
    [
        ({"answer_widths": []}, "one for each of its 2 rounds"),
        ({"answer_widths": [-1]}, "whole number from 0 up"),
        ({"answer_widths": [2]}, "needs the method answer"),
        ({"wanted": lambda self, round, received, state: received}, "wanted in round 0.*not a bit"),
        ({"bits": 65_537}, "needs 1 to 65536"),
        ({"widths": [1] * 257}, "needs 1 to 256"),
        ({"widths": [65_536] * 2}, "add up to 131072"),
        ({"widths": [4096, 1]}, "4097 times the greatest common divisor"),
        ({"answer_widths": [4096], "answer": None}, "answers and stop flags that add up to 4097"),
    ],
)
def test_what_a_run_refuses_is_refused(attributes, words):
    with pytest.raises(ValueError, match=words):
        backchannel.check(type("Wrong", (Twice,), attributes), esn0_db=0, sigma2=0)
