"""Finds the codes of a plug-in folder."""

from __future__ import annotations

import importlib
import importlib.util
import math
import re
import sys
from pathlib import Path
from types import ModuleType
from typing import Any, Union

from ._codes import FeedbackCode, OuterCode
from ._contract import ContractError
from ._ends import variable_length

Code = Union[type[FeedbackCode], type[OuterCode]]

_GREATEST_WHOLE = 2**31 - 1


def load(folder: Path) -> dict[Code, str]:
    """Imports the folder's files, and gives each code with the name of its file."""
    # After the standard library, which a file such as code.py or random.py would break.
    installed = [i for i, entry in enumerate(sys.path) if entry.endswith("-packages")]
    sys.path.insert(min(installed, default=len(sys.path)), str(folder))
    found: dict[Code, str] = {}
    for file in sorted(folder.glob("*.py")):
        if file.is_file() and not file.name.startswith("."):
            module = _import(file)
            for each in list(vars(module).values()):
                if _is_code(each) and (each not in found or each.__module__ == module.__name__):
                    found[each] = file.name
    return found


def _import(file: Path) -> ModuleType:
    """Under its own name if that finds it, so that a file which another imports runs only once."""
    sys.argv = [file.name]
    if file.stem.isidentifier() and file.stem != "__main__":
        known = importlib.util.find_spec(file.stem)
        if known is not None and known.origin == str(file):
            return importlib.import_module(file.stem)
    name = "_plugin_" + re.sub(r"\W", "_", file.stem)
    spec = importlib.util.spec_from_file_location(name, file)
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _is_code(each: object) -> bool:
    is_class = isinstance(each, type) and issubclass(each, (FeedbackCode, OuterCode))
    return is_class and "name" in vars(each)


def listing(code: Code, file: str) -> dict[str, Any]:
    """What the program needs to know of a code before it makes one."""
    subject = f"has the code {code.__name__} ({file})"
    if not isinstance(code.name, str) or not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,63}", code.name):
        raise ContractError(f"{subject}, whose name must be up to 64 letters, digits and hyphens")
    if not isinstance(code.keys, dict):
        raise ContractError(f"{subject}, whose keys must be a dict of their defaults")
    for key, default in code.keys.items():
        if not isinstance(key, str) or not re.fullmatch(r"[A-Za-z]\w{0,63}", key, re.ASCII):
            raise ContractError(f"{subject}, whose key {key!r} is no plain name")
        if not _is_default(default):
            raise ContractError(
                f"{subject}, whose key {key} has the default {default!r}, where a bool, a 32-bit"
                " int, a finite float or a str that is not empty is needed"
            )
    return {
        "name": code.name,
        "outer": issubclass(code, OuterCode),
        "variable_length": variable_length(code),
        "description": (code.__doc__ or "A code in Python").strip().split("\n")[0].rstrip("."),
        "file": file,
        "keys": code.keys,
    }


def _is_default(value: object) -> bool:
    if isinstance(value, int):
        return abs(value) <= _GREATEST_WHOLE
    if isinstance(value, float):
        return math.isfinite(value)
    return isinstance(value, str) and bool(value.strip())
