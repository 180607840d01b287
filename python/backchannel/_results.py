"""What ``run`` and ``sweep`` give."""

from __future__ import annotations

import html
from pathlib import Path
from typing import Any


class _Saved(dict[str, Any]):
    def __init__(self, fields: dict[str, Any], folder: Path) -> None:
        super().__init__(fields)
        self.folder = folder

    def _repr_html_(self) -> str | None:
        """A notebook shows the report, in a frame that keeps its styles to itself."""
        report = self.folder / "report.html"
        if not report.is_file():
            return None
        page = html.escape(report.read_text(encoding="utf-8"))
        return f'<iframe sandbox srcdoc="{page}" style="width:100%;height:48em;border:0"></iframe>'


class Result(_Saved):
    """A run's result.json as a dict. ``folder`` holds all that was saved."""


class Sweep(_Saved):
    """A sweep's sweep.json as a dict. ``folder`` holds all that was saved."""

    def table(self) -> Any:
        """The rows of points.csv, as a ``pandas.DataFrame``. Only this needs pandas."""
        import pandas  # type: ignore

        return pandas.read_csv(self.folder / "points.csv", float_precision="round_trip")


class RunFailed(RuntimeError):
    """A run or sweep that failed. ``result`` is what it had counted, or None if it never began."""

    def __init__(self, sentence: str, result: Result | Sweep | None = None) -> None:
        super().__init__(sentence)
        self.result = result
