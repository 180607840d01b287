"""Finds the ``backchannel`` command, and runs it."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn


@dataclass(frozen=True)
class Outcome:
    """``sentence`` is the last thing that it said on standard error."""

    code: int
    output: str
    sentence: str
    interrupted: bool


def _command() -> list[str]:
    """That of the wheel, the release or the checkout which holds this package."""
    here = Path(__file__).resolve().parent
    root = here.parent.parent
    launchers = [here / "release/bin/backchannel"]
    if here.parent.name == "python":
        launchers += [root / "bin/backchannel", root / "backchannel"]
    for launcher in launchers:
        if launcher.is_file():
            return ["sh", str(launcher)]
    raise FileNotFoundError("This copy of the package has no program; install the wheel.")


def _environment() -> dict[str, str]:
    """Plug-ins run in this same Python, unless the user names another."""
    return {"BACKCHANNEL_PYTHON": sys.executable, **os.environ}


def main() -> NoReturn:
    """Becomes the command."""
    os.execvpe("sh", _command() + sys.argv[1:], _environment())


def call(arguments: list[str], progress: bool) -> Outcome:
    """Runs the command to its end. An interrupt stops it as Ctrl-C would."""
    said: list[str] = []
    interrupted = False
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output, subprocess.Popen(
        _command() + arguments,
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.PIPE,
        env=_environment(),
        encoding="utf-8",
        errors="replace",
    ) as process:
        assert process.stderr is not None
        while process.returncode is None:
            try:
                for line in process.stderr:
                    if line.strip() and not line.startswith(("See '", "Possible solutions")):
                        said[:] = [line.strip()]
                    if progress or line.startswith("Warning: "):
                        print(line, end="", file=sys.stderr, flush=True)
                process.wait()
            except KeyboardInterrupt:
                if interrupted:
                    process.kill()
                    raise
                interrupted = True
                process.terminate()
        output.seek(0)
        return Outcome(process.returncode, output.read(), "".join(said), interrupted)
