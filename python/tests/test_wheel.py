import json
import subprocess
import sys
from pathlib import Path

from conftest import ROOT


def test_the_wheel_gives_the_command_and_the_package_outside_the_checkout(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir=dist", ROOT]
    subprocess.run(build, check=True)
    (wheel,) = Path("dist").glob("*.whl")
    # numpy comes from the system, so that no index is needed.
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "env"], check=True)
    subprocess.run(["env/bin/pip", "install", "--no-index", wheel], check=True)

    version = subprocess.check_output(["env/bin/backchannel", "--version"], text=True)
    assert version.split()[1] == wheel.name.split("-")[1]
    script = "import backchannel, json; print(json.dumps(backchannel.run(in_process=True)))"
    monkeypatch.delenv("BACKCHANNEL_JAVA_OPTS")
    result = json.loads(subprocess.check_output(["env/bin/python", "-c", script]))
    assert (result["status"], result["frames"]) == ("completed", 2000)
