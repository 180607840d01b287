"""The commands ``run``, ``sweep`` and ``plan`` as functions."""

from __future__ import annotations

import contextlib
import json
import os
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar, Union

from . import _program
from ._results import Result, RunFailed, Sweep

FilePath = Union[str, "os.PathLike[str]"]
Experiment = Union[Mapping[str, Any], FilePath, None]
Saved = TypeVar("Saved", Result, Sweep)

_BAD_INPUT = 2

# Linux allows an argument 128 KiB.
_LONGEST_ARGUMENT = 100_000


def run(
    experiment: Experiment = None,
    *,
    set: Mapping[str, Any] | None = None,
    out: FilePath | None = None,
    progress: bool = True,
    **options: Any,
) -> Result:
    """Runs the link, and returns its result. After Ctrl-C that is the result so far.

    ``experiment`` is a file, a dict of keys, dotted or nested, or an earlier result. ``set``
    overrides its keys. Any other option of the command is a keyword, as in ``plugins="codes"`` or
    ``in_process=True``. Bad input raises ``ValueError``, and a failed run ``RunFailed``.
    """
    return _saving(Result, "run", experiment, set, out, progress, _flags(options))


def sweep(
    experiment: Experiment = None,
    *,
    vary: Mapping[str, Iterable[Any]],
    set: Mapping[str, Any] | None = None,
    out: FilePath | None = None,
    progress: bool = True,
    **options: Any,
) -> Sweep:
    """Measures every combination of the values in ``vary``. The rest is as for ``run``.

    A key's values may also be a string that ``--vary`` takes, such as ``"1:0.5:3"``. A sweep that
    was stopped goes on when it is given its ``folder`` as ``out``. If a point fails the others
    go on, and ``RunFailed`` is raised at the end, with the whole sweep as its ``result``.
    """
    axes = [
        f"--vary={key}={values if isinstance(values, str) else ','.join(map(_word, values))}"
        for key, values in vary.items()
    ]
    return _saving(Sweep, "sweep", experiment, set, out, progress, axes + _flags(options))


def plan(
    *, bits_per_sample: float | str, sigma2: float | str, progress: bool = True, **options: Any
) -> dict[str, Any]:
    """Finds the link that needs the least energy. Its ``"experiment"`` can go to ``run``."""
    flags = _flags({"bits_per_sample": bits_per_sample, "sigma2": sigma2, **options})
    outcome = _program.call(["plan", "--json", *flags], progress)
    _raise_unless_done(outcome, None)
    found: dict[str, Any] = json.loads(outcome.output)
    return found


def _saving(
    kind: type[Saved],
    command: str,
    experiment: Experiment,
    overrides: Mapping[str, Any] | None,
    out: FilePath | None,
    progress: bool,
    flags: list[str],
) -> Saved:
    given: list[str]
    with _experiment(experiment) as given, _folder(out, command) as folder:
        arguments = [command, "--json", f"--out={folder}", *given, *_settings(overrides), *flags]
        outcome = _program.call(arguments, progress)
    text = outcome.output
    if not text and outcome.code != _BAD_INPUT and (folder / "sweep.json").is_file():
        text = (folder / "sweep.json").read_text(encoding="utf-8")
    saved = kind(json.loads(text), folder) if text else None
    _raise_unless_done(outcome, saved)
    assert saved is not None
    return saved


def _raise_unless_done(outcome: _program.Outcome, saved: Result | Sweep | None) -> None:
    if outcome.code == 0 or (saved is not None and saved["status"] == "interrupted"):
        return
    if outcome.code == _BAD_INPUT:
        raise ValueError(outcome.sentence)
    if outcome.interrupted and saved is None:
        raise KeyboardInterrupt
    if not (outcome.interrupted and saved is not None and saved["status"] == "completed"):
        error = None if saved is None else saved.get("error")
        raise RunFailed(error or outcome.sentence, saved)


@contextlib.contextmanager
def _experiment(experiment: Experiment) -> Iterator[list[str]]:
    """A dict goes as overrides, so that its paths start from the working directory."""
    if not isinstance(experiment, Mapping):
        yield [] if experiment is None else [os.path.abspath(experiment)]
        return
    settings = _settings(experiment.get("experiment", experiment))
    if all(len(setting.encode()) < _LONGEST_ARGUMENT for setting in settings):
        yield settings
        return
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".json") as file:
        file.write(_json(experiment.get("experiment", experiment)))
        file.flush()
        yield [file.name]


@contextlib.contextmanager
def _folder(out: FilePath | None, command: str) -> Iterator[Path]:
    if out is not None:
        yield Path(out).absolute()
        return
    os.makedirs("results", exist_ok=True)
    prefix = time.strftime(f"%Y%m%d-%H%M%S-{command}-")
    folder = Path(tempfile.mkdtemp(prefix=prefix, dir="results")).absolute()
    try:
        yield folder
    finally:
        # It goes only if nothing was saved.
        with contextlib.suppress(OSError):
            folder.rmdir()


def _settings(keys: Mapping[str, Any] | None) -> list[str]:
    return [f"--set={key}={_json(value)}" for key, value in (keys or {}).items()]


def _flags(options: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, given in options.items():
        for value in given if isinstance(given, (list, tuple)) else [given]:
            flag = "--" + name.replace("_", "-")
            if value is not None and value is not False:
                flags.append(flag if value is True else f"{flag}={_word(value)}")
    return flags


def _word(value: Any) -> str:
    return os.fspath(value) if isinstance(value, (str, os.PathLike)) else _json(value)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=_plain)


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise ValueError(f"{value!r} cannot be the value of a key.")
