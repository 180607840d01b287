"""Keeps an object in a copy of this process, so that nothing that it writes can reach another.

Only a fork can copy a class from a notebook or a function, and the model that was trained there.
"""

from __future__ import annotations

import functools
import multiprocessing
import os
import pickle
import random
import re
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from typing import Any, NoReturn, TypeVar, cast

import numpy as np

from ._contract import ContractError

_T = TypeVar("_T")

# A copy of a process has none of their threads, and would wait for them for ever.
_THREADED_LIBRARIES = "jax", "tensorflow"
_DEVICE_FAULT = re.compile(r"\bforked\b|CUDA.*initializ|\bMPS")


class CannotFork(Exception):
    """The message is the cause, as a clause."""


class _Traceback(Exception):
    """Where the copy raised the exception that this one is the cause of."""


@contextmanager
def apart(make: Callable[[], _T], seed: int) -> Iterator[_T]:
    """Gives a stand-in for what ``make`` returns there. It has methods, but no attributes."""
    if not hasattr(os, "fork"):
        raise CannotFork("this system cannot fork a process")
    for library in _THREADED_LIBRARIES:
        if library in sys.modules:
            raise CannotFork(f"{library} does not survive a fork")
    ours, theirs = multiprocessing.Pipe()
    _flush()
    with warnings.catch_warnings():
        # Python warns of any fork among threads, and every notebook has some.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if child == 0:
        ours.close()
        _live(theirs, make, seed)
    try:
        theirs.close()
        stand_in = _StandIn(ours)
        stand_in.reply()
        yield cast(_T, stand_in)
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        ours.close()


class _StandIn:
    def __init__(self, pipe: Connection) -> None:
        self._pipe = pipe

    def __getattr__(self, method: str) -> Callable[..., Any]:
        return functools.partial(self._call, method)

    def _call(self, method: str, *arguments: Any) -> Any:
        self._pipe.send((method, arguments))
        return self.reply()

    def reply(self) -> Any:
        try:
            result, trace = self._pipe.recv()
        except (EOFError, ConnectionError):
            raise ContractError(
                "crashed or ended the process of one of its ends; try share_process=True"
            ) from None
        if trace is None:
            return result
        if isinstance(result, RuntimeError) and _DEVICE_FAULT.search(str(result)):
            raise CannotFork("a GPU does not survive a fork")
        raise result from _Traceback("\n" + trace)


def _live(pipe: Connection, make: Callable[[], object], seed: int) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        _reseed(seed)
        # GNU OpenMP would have the forking thread wait for its old team. A new one gets a new team.
        thread = threading.Thread(target=_serve, args=(pipe, make))
        thread.start()
        thread.join()
    finally:
        os._exit(0)


def _reseed(seed: int) -> None:
    """The two ends of a run do not draw the same random numbers unless they seed them."""
    random.seed(seed)
    np.random.seed(seed)
    torch = sys.modules.get("torch")
    if torch is not None:
        torch.default_generator.manual_seed(seed)


def _serve(pipe: Connection, make: Callable[[], object]) -> None:
    made: list[object] = []

    def start() -> None:
        made.append(make())

    call: Callable[[], object] = start
    try:
        while True:
            try:
                reply: tuple[object, str | None] = call(), None
            except BaseException as error:
                reply = _portable(error), traceback.format_exc()
            _flush()
            pipe.send(reply)
            method, arguments = pipe.recv()
            call = functools.partial(getattr(made[0], method), *arguments)
    except (EOFError, ConnectionError):
        return


def _portable(error: BaseException) -> object:
    try:
        return pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")


def _flush() -> None:
    for stream in sys.stdout, sys.stderr:
        if stream is not None:
            stream.flush()
