import math

import numpy as np
import pytest

import backchannel


def q(deviations):
    return math.erfc(deviations / math.sqrt(2)) / 2


class Repeat(backchannel.FeedbackCode):
    name = "repeat"
    keys = {"gain": 1.0}
    bits = 2
    widths = [2, 4]

    def send(self, round, bits, sent, heard, state):
        return self.gain * np.tile(1.0 - 2.0 * bits, round + 1)

    def decode(self, received, state):
        return received.reshape(-1, 3, 2).sum(axis=1)


def test_repetition_has_the_errors_and_powers_of_theory():
    found = backchannel.check(Repeat, esn0_db=0, sigma2=0.1, blocks=50_001)
    expected = 1 - (1 - q(math.sqrt(3))) ** 2
    assert found.blocks == 50_001
    assert found.block_error_rate == pytest.approx(expected, abs=4 * math.sqrt(expected / 50_001))
    assert found.power_by_round == pytest.approx([1, 1])
    assert found.feedback_power_ratio == pytest.approx(1, abs=0.01)
    assert found.warnings == []


def test_too_much_power_is_named():
    found = backchannel.check(Repeat, esn0_db=0, sigma2=0, blocks=20_000, gain=2.0)
    assert found.power_ratio == pytest.approx(4)
    assert "transmitter spent 4.000 times" in str(found)


@pytest.mark.parametrize("db, words", [(0.2, "flatter"), (-0.2, "lower SNR")])
def test_a_constant_fifth_of_a_decibel_is_not_chance(db, words):
    found = backchannel.check(Repeat, esn0_db=0, sigma2=0, blocks=500, gain=10 ** (db / 20))
    assert [words in warning for warning in found.warnings] == [True]


def test_nor_is_it_in_an_answer():
    class Loud(Repeat):
        def answer(self, round, received, state):
            return np.sign(super().answer(round, received, state)) * math.sqrt(2 * 10**0.02)

    assert "receiver spent 1.047" in str(backchannel.check(Loud, esn0_db=0, sigma2=0, blocks=500))


def test_a_power_that_is_right_on_average_but_scatters_widely_is_chance():
    class Bursts(Repeat):
        def send(self, round, bits, sent, heard, state):
            values = super().send(round, bits, sent, heard, state)
            return values * ((heard - sent)[:, :1] > 2) / math.sqrt(q(2)) if round else values

    found = [
        backchannel.check(Bursts, esn0_db=0, sigma2=0, blocks=5000, seed=seed) for seed in range(8)
    ]
    assert max(abs(each.power_ratio - 1) for each in found) > 0.05
    assert [each.warnings for each in found] == [[]] * 8


def test_peaks_are_clipped_at_40_db():
    found = backchannel.check(Repeat, esn0_db=-40, sigma2=0, blocks=5000, gain=1000.0)
    assert found.power_ratio == pytest.approx(1e4)
    assert found.ber == pytest.approx(q(math.sqrt(3)), abs=4 * math.sqrt(0.04 / found.bits))
    assert "30000 of the transmitter's values were more than 40 dB" in str(found)


def test_the_feedback_noise_is_given_in_one_way():
    class Designed(Repeat):
        def __init__(self, channel, gain):
            raise LookupError(channel)

    with pytest.raises(LookupError, match=r"rho=10.0, sigma2=0.1\)"):
        backchannel.check(Designed, esn0_db=10, feedback_esn0_db=20)
    for noise in {}, {"sigma2": 0.1, "feedback_esn0_db": 20}:
        with pytest.raises(ValueError, match="exactly one"):
            backchannel.check(Repeat, esn0_db=10, **noise)


def test_normalising_over_the_batch_is_named():
    class Centred(Repeat):
        def send(self, *arguments):
            values = super().send(*arguments)
            return values - values.mean(axis=0)

    assert "batch size" in str(backchannel.check(Centred, esn0_db=0, sigma2=0, blocks=10))


def test_the_ends_share_no_object_and_hear_the_stated_noise():
    class Spy(Repeat):
        def send(self, round, bits, sent, heard, state):
            self.secret = state["secret"] = bits
            if round == 1:
                with open("noises", "ab") as file:
                    file.write(heard.tobytes())
            return super().send(round, bits, sent, heard, state)

        def answer(self, round, received, state):
            assert not hasattr(self, "secret") and not state
            return np.zeros((len(received), self.widths[round]))

    backchannel.check(Spy, esn0_db=10, sigma2=0.5, blocks=20_000)
    noises = np.fromfile("noises", np.float32)[:40_000]
    assert np.var(noises) == pytest.approx(0.05, rel=4 * math.sqrt(2 / 40_000))


@pytest.mark.parametrize(
    "returned, words",
    [
        (np.zeros((512, 3)), r"shape \[512, 3\] from decode, where \[512, 2\]"),
        (np.full((512, 2), np.nan), r"NaN from decode, at \[0, 0\]"),
        (np.zeros((512, 2), bool), "where soft bits are needed"),
        (np.zeros((512, 2), complex), "complex128"),
        (None, "NoneType"),
    ],
)
def test_a_wrong_output_is_named(returned, words):
    class Wrong(Repeat):
        def decode(self, received, state):
            return returned

    with pytest.raises(ValueError, match=words):
        backchannel.check(Wrong, esn0_db=0, sigma2=0)


def test_an_unknown_key_is_refused():
    with pytest.raises(ValueError, match="no key 'gian'"):
        backchannel.check(Repeat, esn0_db=0, sigma2=0, gian=2)


def test_soft_bits_sum_over_the_messages():
    found = backchannel.soft_bits(np.log([[0.1, 0.2, 0.3, 0.4]]) + 1000)
    assert found[0] == pytest.approx([math.log(0.3 / 0.7), math.log(0.4 / 0.6)])
    assert list(np.sign(backchannel.soft_bits([[-np.inf, 0, -np.inf, -np.inf]])[0])) == [1, -1]
