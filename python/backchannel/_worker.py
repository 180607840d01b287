"""Serves one Java process's calls to a folder's codes. Worker.java describes the protocol."""

from __future__ import annotations

import ctypes
import dataclasses
import functools
import json
import os
import signal
import struct
import sys
import threading
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from . import _batches, _contract, _ends, _loading
from ._codes import Channel, FeedbackCode, OuterCode
from ._exchange import End

_GREETING = b"\0backchannel\n"
_REQUEST = struct.Struct("<4i")
_REPLY = struct.Struct("<2i")
_VARIANCE = struct.Struct("<d")
_OK, _FAILED, _REFUSED = range(3)
_PR_SET_PDEATHSIG = 1


class _Group:
    """A Java encoder's or decoder's side here, which serves one group after another."""

    sending: _ends.Sending
    receiving: _ends.Receiving

    def __init__(self, code: FeedbackCode, blocks: int) -> None:
        self._code = code
        self._blocks = blocks
        self._shape = _ends.Shape.of(code)

    def send(self, round: int, data: bytes) -> bytes:
        """Takes the bits, or else any flags and then the feedback, unless that was missed."""
        wanted = None
        if round == 0:
            self.sending = _ends.Sending(self._code, self._shape, self._rows(data, "u1"))
        else:
            if self._shape.variable_length:
                flags = self._blocks * self._shape.widths[round]
                wanted, data = self._rows(data[:flags], "?"), data[flags:]
            if data:
                self.sending.hear(round - 1, self._rows(data, "<f4"))
        values = self.sending.send(round, wanted)
        if round == len(self._shape.widths) - 1:
            del self.sending
        return values.tobytes()

    def stop(self, round: int, data: bytes) -> bytes:
        """Ends the transmitter's group before its last round."""
        del self.sending
        return b""

    def _rows(self, data: bytes, kind: str) -> Any:
        return np.frombuffer(data, kind).reshape(self._blocks, -1)

    def _receive(self, round: int, data: bytes) -> int:
        """Takes each round from this one on, after its noise variance, and gives the last."""
        if round == 0:
            self.receiving = _ends.Receiving(self._code, self._shape, self._blocks)
        end = 0
        while end < len(data):
            (noise_variance,) = _VARIANCE.unpack_from(data, end)
            start = end + _VARIANCE.size
            end = start + 4 * self._blocks * self._shape.widths[round]
            self.receiving.receive(round, self._rows(data[start:end], "<f4"), noise_variance)
            round += 1
        return round - 1

    def answer(self, round: int, data: bytes) -> bytes:
        last = self._receive(round, data)
        return self.receiving.answer(last).tobytes()

    def wanted(self, round: int, data: bytes) -> bytes:
        last = self._receive(round, data)
        return self.receiving.wanted(last).tobytes()

    def decode(self, round: int, data: bytes) -> bytes:
        self._receive(round, data)
        soft_bits = self.receiving.decode()
        del self.receiving
        return soft_bits.tobytes()


class _Server:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._groups: dict[int, _Group] = {}
        self._outer: dict[int, OuterCode] = {}
        self._instance = functools.lru_cache(maxsize=4)(self._make)
        # In the order of Worker.Request, each with the method that a fault is laid to.
        self.requests: list[tuple[str, Callable[[int, int, bytes], bytes]]] = [
            ("loading", self._list),
            ("__init__", self._describe),
            ("__init__", self._open),
            ("__del__", self._close),
            ("send", lambda number, round, data: self._groups[number].send(round, data)),
            ("answer", lambda number, round, data: self._groups[number].answer(round, data)),
            ("decode", lambda number, round, data: self._groups[number].decode(round, data)),
            ("encode", self._encode),
            ("decode", self._decode),
            ("wanted", lambda number, round, data: self._groups[number].wanted(round, data)),
            ("__del__", lambda number, round, data: self._groups[number].stop(round, data)),
            ("a batch", self._probe),
        ]

    @functools.cached_property
    def _codes(self) -> dict[_loading.Code, str]:
        return _loading.load(self._folder)

    def _list(self, number: int, round: int, data: bytes) -> bytes:
        return json.dumps([_loading.listing(*each) for each in self._codes.items()]).encode()

    def _make(self, text: str) -> Any:
        name, keys, channel = json.loads(text)
        for code in self._codes:
            if code.name == name and channel is None and issubclass(code, OuterCode):
                return code(**keys)
            if code.name == name and channel is not None and issubclass(code, FeedbackCode):
                return code(Channel(*channel), **keys)
        raise _contract.ContractError("has gone from its folder")

    def _code(self, asked: dict[str, Any]) -> Any:
        return self._instance(_arguments(asked))

    def _describe(self, number: int, round: int, data: bytes) -> bytes:
        code = self._code(json.loads(data))
        facts: dict[str, Any]
        if isinstance(code, OuterCode):
            facts = {size: _contract.count(code, size) for size in ("info_bits", "length")}
        else:
            facts = dataclasses.asdict(_ends.Shape.of(code))
        return json.dumps(facts).encode()

    def _probe(self, number: int, round: int, data: bytes) -> bytes:
        asked = json.loads(data)
        code = self._code(asked)
        if isinstance(code, OuterCode):
            return json.dumps(_batches.of_outer_code(code)).encode()
        ends = End(code), End(self._make(_arguments(asked)))
        return json.dumps(_batches.of_feedback_code(*ends, Channel(*asked["channel"]))).encode()

    def _open(self, number: int, round: int, data: bytes) -> bytes:
        asked = json.loads(data)
        code = self._code(asked)
        if isinstance(code, OuterCode):
            self._outer[number] = code
        else:
            self._groups[number] = _Group(code, asked["blocks"])
        return b"null"

    def _close(self, number: int, round: int, data: bytes) -> bytes:
        self._groups.pop(number, None)
        self._outer.pop(number, None)
        return b""

    def _encode(self, number: int, round: int, data: bytes) -> bytes:
        code = self._outer[number]
        bits = np.frombuffer(data, np.uint8).reshape(-1, code.info_bits).copy()
        return _contract.bits("encode", code.encode(bits), (len(bits), code.length)).tobytes()

    def _decode(self, number: int, round: int, data: bytes) -> bytes:
        code = self._outer[number]
        soft = np.frombuffer(data, "<f4").reshape(-1, code.length).copy()
        return _contract.bits("decode", code.decode(soft), (len(soft), code.info_bits)).tobytes()


def _arguments(asked: dict[str, Any]) -> str:
    return json.dumps([asked["name"], asked["keys"], asked.get("channel")])


def _fault(error: BaseException, method: str, folder: Path) -> tuple[int, bytes]:
    """A ValueError from a constructor refuses the keys. All else is the code's own fault."""
    status, trace = _FAILED, traceback.format_exception(type(error), error, error.__traceback__)
    if isinstance(error, _contract.ContractError):
        problem = str(error)
    elif method == "__init__" and isinstance(error, ValueError):
        status, problem = _REFUSED, _describe(error, folder)
    else:
        problem = f"failed in {method}: {_describe(error, folder)}"
    if isinstance(error, ModuleNotFoundError):
        problem += f"; install it for {sys.executable}, or set BACKCHANNEL_PYTHON"
    return status, json.dumps({"problem": problem, "trace": "".join(trace)}).encode()


def _describe(error: BaseException, folder: Path) -> str:
    """The exception on one line, with the last place in the folder that it passed."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [(frame.filename, frame.lineno) for frame in frames]
    message = str(error)
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno))
        message = error.msg
    text = ": ".join([type(error).__name__, *message.strip().splitlines()[:1]]).rstrip(".")
    for file, line in reversed(places):
        if folder in Path(file).parents and "-packages" not in file:
            return f"{text} (at {Path(file).relative_to(folder)}:{line})"
    return text


def _end_with_parent() -> None:
    # The role decides when to stop, and may need a few more calls to save its result.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    else:
        threading.Thread(target=_watch, args=[os.getppid()], daemon=True).start()


def _watch(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Whatever a code prints, in Python or in C, then goes to standard error."""
    sys.stdout.flush()
    pipes = open(os.dup(0), "rb"), open(os.dup(1), "wb", buffering=1 << 16)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return pipes


def main() -> None:
    _end_with_parent()
    requests, replies = _take_pipes()
    folder = Path.cwd()
    server = _Server(folder)
    replies.write(_GREETING)
    replies.flush()
    while len(header := requests.read(_REQUEST.size)) == _REQUEST.size:
        kind, number, round, length = _REQUEST.unpack(header)
        method, serve = server.requests[kind]
        try:
            status, reply = _OK, serve(number, round, requests.read(length))
        except BaseException as error:
            status, reply = _fault(error, method, folder)
        replies.write(_REPLY.pack(status, len(reply)) + reply)
        replies.flush()
    # A thread that a code has left running must not keep the worker alive.
    sys.stderr.flush()
    os._exit(0)
