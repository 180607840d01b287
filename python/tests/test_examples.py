import csv
import importlib
import math
import subprocess
import sys

import pytest
from conftest import ROOT

import backchannel

EXAMPLES = ROOT / "examples/python"


def test_chance_love_in_numpy_has_the_built_ins_errors_on_the_same_noise():
    keys = {"outer.code": "uncoded", "inner.rounds": 3, "stop.frames": 50}
    built_in = backchannel.run(keys, in_process=True)
    keys["inner.scheme"] = "numpy-chance-love"
    ours = backchannel.run(keys, in_process=True, plugins=EXAMPLES / "chance-love")
    # 0.05 dB would change them by 5%.
    assert ours["bit_errors"] == pytest.approx(built_in["bit_errors"], rel=0.02)
    assert ours["bit_errors"] > 100
    assert ours["inner"]["power_ratio"] == pytest.approx(built_in["inner"]["power_ratio"], abs=2e-3)


def test_the_learned_code_beats_linear_ones_fourfold_in_check_and_on_the_link(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES / "learned")
    checked = backchannel.check(importlib.import_module("plugin").Learned, esn0_db=-1, sigma2=0.01)
    assert checked.warnings == []
    assert checked.block_error_rate < 0.021 / 4

    result = backchannel.run(
        EXAMPLES / "learned.yaml",
        set={"stop.frames": checked.blocks, "stream.margin": 0},
        plugins=EXAMPLES / "learned",
        in_process=True,
    )
    chance = 4 * math.sqrt(2 * checked.block_errors)
    assert result["frame_errors"] == pytest.approx(checked.block_errors, abs=chance)
    assert result["inner"]["power_ratio"] == pytest.approx(1, abs=0.01)


def test_the_training_script_learns_and_saves_no_pickle(monkeypatch, tmp_path, capsys):
    import numpy as np

    monkeypatch.syspath_prepend(EXAMPLES / "learned")
    importlib.import_module("train").main(150, tmp_path / "weights.npz")
    # Three bits repeated three times, with no feedback, have 0.17.
    assert float(capsys.readouterr().out.split()[-1]) < 0.17
    with np.load(tmp_path / "weights.npz", allow_pickle=False) as saved:
        assert saved["deviations"].shape == (9,)
    assert (EXAMPLES / "learned/weights.npz").stat().st_size < 200_000


def test_the_comparison_draws_every_code_on_one_plot_along_rho(monkeypatch, tmp_path):
    monkeypatch.setenv("BACKCHANNEL_PYTHON", sys.executable)
    subprocess.run([EXAMPLES.parent / "feedback-comparison", tmp_path, "try"], check=True)
    with open(tmp_path / "report/plots/fer.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    measured = {row["series"] for row in rows if row["high"]}
    others = [name for name in {row["series"] for row in rows} if name not in measured]
    assert len(measured) == 7
    assert sum(name.endswith(", predicted") for name in others) == 4
    # Every link has one size and one rate, and so the same two limits.
    assert sorted(name for name in others if "predicted" not in name) == [
        "Open-loop limit (normal approximation), 48 bits at 0.3333 bits/real value",
        "Shannon, 0.3333 bits/real value",
    ]
    assert all(-3 < float(row["rho_db"]) < -1 for row in rows if row["high"])
