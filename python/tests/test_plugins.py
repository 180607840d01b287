"""Codes in Python, run by the program."""

import math
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from conftest import ROOT

import backchannel

MINE = {"inner.scheme": "mine", "outer.code": "uncoded", "stop.frames": 20}


def run(folder, keys=(), **options):
    options.setdefault("in_process", True)
    return backchannel.run({**MINE, **dict(keys)}, plugins=folder, **options)


@pytest.mark.parametrize(
    "methods, sentence",
    [
        (
            "def decode(self, received, state): return 1 / 0",
            "The plug-in inner scheme 'mine' (mine.py) failed in decode:"
            " ZeroDivisionError: division by zero (at mine.py:14).",
        ),
        ("widths = [1, 2]", "shape [1024, 1] from send in round 1, where [1024, 2] is needed."),
        ("def answer(self, *_): os.abort()", "lost its Python in answer"),
        ("def send(self, *_): time.sleep(600)", "spent more than 20 s in send"),
    ],
)
def test_a_fault_ends_the_run_with_a_sentence(plugin, monkeypatch, methods, sentence):
    options = os.environ["BACKCHANNEL_JAVA_OPTS"] + " -Dbackchannel.python.seconds=20"
    if "sleep" in methods:
        monkeypatch.setenv("BACKCHANNEL_JAVA_OPTS", options)
    with pytest.raises(backchannel.RunFailed) as failed:
        run(plugin(methods))
    assert sentence in str(failed.value)
    assert failed.value.result["status"] == "failed"


@pytest.mark.parametrize(
    "methods, python, words",
    [
        ("import no_such_module", sys.executable, r"'no_such_module' \(at mine.py:14\); install"),
        ("def broken(", sys.executable, r"SyntaxError: .* \(at mine.py:14\)"),
        ("", "/no/such/python", "/no/such/python cannot be started"),
        (
            "def __init__(self, channel): raise ValueError('too quiet')",
            sys.executable,
            "refuses its settings: ValueError: too quiet",
        ),
    ],
)
def test_what_cannot_start_is_bad_input(plugin, monkeypatch, methods, python, words):
    monkeypatch.setenv("BACKCHANNEL_PYTHON", python)
    with pytest.raises(ValueError, match=words):
        run(plugin(methods))
    assert not list(Path("results").iterdir())


def test_keys_state_and_prints_and_what_a_miss_looks_like(plugin, capsys):
    methods = """
    keys = {"count": 1, "gain": 0.5, "word": "a", "flag": False}

    def send(self, round, bits, sent, heard, state):
        assert (self.count, self.gain, self.word, self.flag) == (3, 0.5, "b c", True)
        assert (self.channel.rho, self.channel.sigma2) == (100, 0.01)
        assert state.setdefault("bits", bits.tobytes()) == bits.tobytes()
        print("hello", flush=True)
        # With no feedback, say nothing more.
        return (1.0 - 2.0 * bits) * (round == 0 or not (heard == sent).all())
    """
    keys = {"inner.count": 3, "inner.word": "b c", "inner.flag": True, "forward.esn0_db": 20}
    # A file with this name must neither hide the standard module nor be hidden by it.
    result = run(plugin(methods, "struct.py"), {**keys, "feedback.loss": 1})
    assert result["inner"]["power_by_round"] == pytest.approx([1, 0])
    assert result["frame_errors"] == 0
    assert "hello" in capsys.readouterr().err


HAMMING = """
import numpy as np
import backchannel

G = np.array([[1, 0, 0, 0, 1, 1, 0], [0, 1, 0, 0, 1, 0, 1], [0, 0, 1, 0, 0, 1, 1],
              [0, 0, 0, 1, 1, 1, 1]])
MESSAGES = np.arange(16)[:, None] >> np.arange(4) & 1

class Hamming(backchannel.OuterCode):
    name, info_bits, length = "hamming", 4, 7

    def encode(self, bits):
        return bits @ G % 2

    def decode(self, soft_bits):
        return MESSAGES[(soft_bits @ (MESSAGES @ G % 2).T).argmin(axis=1)]
"""

WIDE_ANSWERS = """
widths = [3, 1]

def send(self, round, bits, sent, heard, state):
    return (1.0 - 2.0 * bits).repeat(3, axis=1) if round == 0 else -heard[:, 1:2].clip(-1, 1)

def answer(self, round, received, state):
    return -received[:, -self.widths[round]:]
"""


def test_both_kinds_count_alike_in_three_processes_in_one_and_in_a_replay(plugin):
    folder = plugin(WIDE_ANSWERS)
    (folder / "hamming.py").write_text(HAMMING)
    keys = {
        "outer.code": "hamming",
        "stop.frames": 2000,
        "stream": {"clock": "virtual", "schedule": "adaptive"},
        "forward": {"ebn0_db": 1, "loss": 0.1},
    }
    live = run(folder, keys, in_process=False, record=True)
    alone = run(folder, keys)
    assert len({process["pid"] for process in live["processes"].values()}) == 3
    assert 0 < live["frame_errors"] < live["frames"] / 2
    assert (live["bit_errors"], live["inner"]) == (alone["bit_errors"], alone["inner"])
    command = [ROOT / "backchannel", "replay", live.folder, "--plugins", folder]
    environment = {**os.environ, "BACKCHANNEL_PYTHON": sys.executable}
    replay = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert "The counts are the same" in replay.stderr


def test_a_sweep_follows_theory_and_resumes_only_with_the_same_weights(plugin):
    folder = plugin()
    (folder / "weights.bin").write_bytes(b"1")
    keys = {**MINE, "stop.frames": 100, "stream.margin": 0}
    asked = {"vary": {"forward.esn0_db": [-3, 0]}, "plugins": folder}
    curve = backchannel.sweep(keys, out=folder / "curve", threads=2, **asked)
    for row in curve.table().itertuples():
        ber = math.erfc(math.sqrt(10 ** (row.esn0_db / 10))) / 2
        assert row.ber == pytest.approx(ber, abs=4 * math.sqrt(ber / row.bits))

    for ignored in "__pycache__/a.pyc", ".git/HEAD", "env/pyvenv.cfg", "env/lib/a.py":
        (folder / ignored).parent.mkdir(parents=True, exist_ok=True)
        (folder / ignored).touch()
    assert backchannel.sweep(keys, out=curve.folder, **asked)["status"] == "completed"
    (folder / "weights.bin").write_bytes(b"2")
    with pytest.raises(ValueError, match="plugin_checksum"):
        backchannel.sweep(keys, out=curve.folder, **asked)


def test_a_crash_at_one_point_of_a_sweep_costs_no_other(plugin):
    folder = plugin(
        """
        keys = {"crash": False}

        def decode(self, received, state):
            return os._exit(7) if self.crash else received.sum(axis=1, keepdims=True)
        """
    )
    with pytest.raises(backchannel.RunFailed, match="inner.crash=true.*exit code 7") as raised:
        backchannel.sweep(MINE, vary={"inner.crash": [True, False]}, plugins=folder, threads=1)
    curve = raised.value.result
    assert [point["frames"] for point in curve["points"]] == [20]
    assert [point["values"] for point in curve["failed"]] == [{"inner.crash": True}]
    assert list(curve.table().status) == ["failed", "completed"]


def test_a_busy_worker_does_not_outlive_a_role_that_is_killed(plugin, tmp_path):
    folder = plugin(f"""
    def send(self, *_):
        open("{tmp_path}/new", "w").write(str(os.getpid()))
        os.rename("{tmp_path}/new", "{tmp_path}/pid")
        sum(range(10**15))
    """)
    command = [sys.executable, "-m", "backchannel", "run", "--in-process", f"--plugins={folder}"]
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "python")}
    with subprocess.Popen([*command, "--set=inner.scheme=mine"], env=environment) as role:
        while role.poll() is None and not Path("pid").exists():
            time.sleep(0.05)
        role.send_signal(signal.SIGKILL)
    status = Path("/proc", Path("pid").read_text(), "stat")
    for _ in range(2400):
        if not status.exists() or ") Z " in status.read_text():
            return
        time.sleep(0.05)
    pytest.fail("the worker is still running")
