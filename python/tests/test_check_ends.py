"""The two ends of ``check`` share nothing, wherever their class comes from."""

import math
import os
import subprocess
import sys
import types

import numpy as np
import pytest
from conftest import ROOT

import backchannel

TWICE = math.erfc(1) / 2
LEFT = {}


class Honest(backchannel.FeedbackCode):
    bits, widths = 1, [1, 1]

    def send(self, round, bits, sent, heard, state):
        return 1.0 - 2.0 * bits

    def decode(self, received, state):
        return received.sum(axis=1, keepdims=True)


def leaking(place):
    class Shared(Honest):
        attribute = {}

        def send(self, round, bits, *rest):
            place(self)["sent"] = super().send(round, bits, *rest)
            return place(self)["sent"]

        def decode(self, received, state):
            return super().decode(received, state) + 9 * place(self).get("sent", 0)

    return Shared


def check(code, **options):
    return backchannel.check(code, esn0_db=0, sigma2=0.1, blocks=20_000, **options)


@pytest.mark.parametrize(
    "place", [lambda code: LEFT, lambda code: code.attribute, lambda code, kept={}: kept]
)
def test_what_the_transmitter_leaves_reaches_neither_the_receiver_nor_the_next_check(place):
    code = leaking(place)
    first = check(code)
    assert first.ber == pytest.approx(TWICE, abs=4 * math.sqrt(TWICE / first.bits))
    assert first.warnings == []
    assert check(code) == first


def test_the_ends_draw_different_random_numbers_and_the_same_in_each_check():
    class Scrambled(Honest):
        widths = [1]

        def send(self, round, bits, *rest):
            return super().send(round, bits, *rest) * np.random.choice([-1, 1], bits.shape)

        def decode(self, received, state):
            return received * np.random.choice([-1, 1], received.shape)

    assert check(Scrambled).ber == pytest.approx(0.5, abs=0.02)
    assert check(Scrambled).bit_errors == check(Scrambled).bit_errors


def test_one_process_is_named_whether_it_was_asked_for_or_needed(monkeypatch):
    shared = check(leaking(lambda code: code.attribute), share_process=True)
    assert shared.bit_errors == 0
    assert "one process, since share_process is set" in shared.warnings[0]

    parent = os.getpid()

    class OnGpu(Honest):
        def __init__(self, channel):
            if os.getpid() != parent:
                raise RuntimeError("Cannot re-initialize CUDA in forked subprocess.")

    assert "since a GPU does not survive a fork" in check(OnGpu).warnings[0]
    monkeypatch.setitem(sys.modules, "jax", types.ModuleType("jax"))
    assert "since jax does not survive a fork" in check(Honest).warnings[0]


def test_a_fault_keeps_its_type_and_its_place_and_a_crash_is_named():
    class Faulty(Honest):
        def decode(self, received, state):
            return state["nothing"]

    class Crashing(Honest):
        def decode(self, received, state):
            os._exit(3)

    with pytest.raises(KeyError, match="nothing") as raised:
        check(Faulty)
    assert 'return state["nothing"]' in str(raised.value.__cause__)
    with pytest.raises(ValueError, match="Crashing crashed"):
        check(Crashing)


SCRIPT = """
import torch, backchannel

def work():
    return torch.ones(1 << 18).exp().sum()

class Shared(backchannel.FeedbackCode):
    bits, widths, left = 1, [1, 1], 0

    def send(self, round, bits, sent, heard, state):
        Shared.left = 1.0 - 2.0 * bits + 0 * float(work())
        return Shared.left

    def decode(self, received, state):
        return received.sum(axis=1, keepdims=True) + 9 * Shared.left

torch.set_num_threads(2)
work()
print(backchannel.check(Shared, esn0_db=0, sigma2=0.1, blocks=10_000, group=10_000).ber)
"""


def test_a_script_whose_torch_has_started_its_threads_does_not_hang():
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "python")}
    ber = subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, timeout=200)
    assert float(ber) == pytest.approx(TWICE, abs=4 * math.sqrt(TWICE / 10_000))
