"""Puts the Java program in the wheel. pyproject.toml names this in place of setuptools' step."""

import shutil
import subprocess
from pathlib import Path

from setuptools.command.build_py import build_py  # type: ignore

ROOT = Path(__file__).resolve().parent.parent


class BuildWithRelease(build_py):  # type: ignore
    def run(self) -> None:
        super().run()
        # The launcher builds the program, unless it has a build that is newer than the sources.
        subprocess.run(["sh", str(ROOT / "backchannel"), "--version"], check=True)
        releases = ROOT.glob("deploy/target/**/release/backchannel-*")
        newest = max(releases, key=lambda release: release.stat().st_mtime)
        target = Path(self.build_lib, "backchannel", "release")
        shutil.rmtree(target, ignore_errors=True)
        for part in "bin", "lib":
            shutil.copytree(newest / part, target / part)
