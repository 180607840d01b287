import os
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

REPEAT = """
class Mine(backchannel.FeedbackCode):
    name = "mine"
    bits = 1
    widths = [1, 1]

    def send(self, round, bits, sent, heard, state):
        return 1.0 - 2.0 * bits

    def decode(self, received, state):
        return received.sum(axis=1, keepdims=True)
"""


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # These runs are too short to repay the optimising compiler, or the vector kernels that need it.
    options = "-XX:TieredStopAtLevel=1 " + os.environ.get("BACKCHANNEL_JAVA_OPTS", "")
    monkeypatch.setenv("BACKCHANNEL_JAVA_OPTS", options)


@pytest.fixture
def plugin(tmp_path):
    """Writes codes/mine.py: a repetition code, with more lines in its class."""

    def write(methods="", name="mine.py"):
        folder = tmp_path / "codes"
        folder.mkdir(exist_ok=True)
        body = textwrap.indent(textwrap.dedent(methods), "    ")
        (folder / name).write_text("import os, time\nimport backchannel\n" + REPEAT + body)
        return folder

    return write
