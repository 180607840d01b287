import math

import numpy as np
import pytest
from conftest import ROOT

import backchannel

EXAMPLES = ROOT / "examples/python"
BLOCKS = 51200


def simulate(rho, misread):
    """The share of wrong blocks and the length of each, with no part of the package."""
    random = np.random.default_rng(1)
    total, uses = np.zeros((BLOCKS, 8)), np.zeros(BLOCKS)
    wanted = sent = np.ones((BLOCKS, 8), bool)
    for _ in range(12):
        total += wanted * (sent + random.standard_normal(total.shape) / math.sqrt(rho))
        uses += (wanted | sent).sum(axis=1)
        wanted = abs(2 * rho * total) < 5
        sent = wanted ^ (random.random(total.shape) < misread)
    return (total < 0).any(axis=1).mean(), uses


def test_a_run_names_blocks_that_go_on_after_a_pause(plugin):
    folder = plugin("""
        widths = [1] * 4

        def wanted(self, round, received, state):
            return (received[:, :1] > 0) == (round % 2 == 0)
        """)
    keys = {"inner.scheme": "mine", "outer.code": "uncoded", "outer.info_bits": 1000}
    keys.update({"forward.esn0_db": 0, "stop.frames": 2, "stream.margin": 0})
    (warning,) = backchannel.run(keys, plugins=folder, in_process=True)["warnings"]
    assert "and then more, 2000 times" in warning


@pytest.mark.parametrize("signal, feedback_db, in_process", [
    ("in-band", 20, False),
    ("ideal", 0, False),
    ("in-band", 0, True),
])
def test_the_early_stop_example_matches_numpy(signal, feedback_db, in_process):
    keys = {"feedback.stop_signal": signal, "feedback.esn0_db": feedback_db, "stop.frames": BLOCKS}
    result = backchannel.run(
        EXAMPLES / "early-stop.yaml",
        set=keys,
        plugins=EXAMPLES / "early-stop",
        in_process=in_process,
    )
    # At ρ = 1 a flag has the power 2.
    misread = math.erfc(math.sqrt(10 ** (feedback_db / 10))) / 2 if signal == "in-band" else 0
    wrong, uses = simulate(1, misread)

    inner = result["inner"]
    assert inner["block_error_rate"] == pytest.approx(wrong, abs=4 * math.sqrt(2 * wrong / BLOCKS))
    chance = 4 * uses.std() * math.sqrt(2 / BLOCKS)
    assert inner["mean_length"] == pytest.approx(uses.mean(), abs=chance)
    assert result["measured"]["bits_per_sample"] == pytest.approx(16 / inner["mean_length"])
    assert result["slots"]["stop_signal"] == signal
    assert bool(result["warnings"]) == (misread > 1e-9)
