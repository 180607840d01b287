"""What each end keeps of one group. The live link and ``check`` both call a code through these."""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from . import _contract
from ._codes import Bits, FeedbackCode, State, Values


def edges(code: FeedbackCode) -> list[int]:
    """The column at which each round starts, and the one at which the last ends."""
    return [0, *accumulate(_contract.widths(code))]


def answers(code: FeedbackCode) -> bool:
    return type(code).answer is not FeedbackCode.answer


class Sending:
    """A code gets copies, so that it may change them."""

    def __init__(self, code: FeedbackCode, columns: list[int], bits: Bits) -> None:
        self._code = code
        self._edges = columns
        self._bits = bits
        self._sent = np.empty((len(bits), columns[-1]), np.float32)
        self._heard = np.empty_like(self._sent)
        self._state: State = {}

    def send(self, round: int) -> Values:
        start, end = self._edges[round], self._edges[round + 1]
        sent, heard = self._sent[:, :start].copy(), self._heard[:, :start].copy()
        returned = self._code.send(round, self._bits.copy(), sent, heard, self._state)
        values = _contract.values(f"send in round {round}", returned, (len(sent), end - start))
        self._sent[:, start:end] = self._heard[:, start:end] = values
        return values

    def hear(self, round: int, answer: Values) -> None:
        self._heard[:, self._edges[round]:self._edges[round + 1]] = answer


class Receiving:
    def __init__(self, code: FeedbackCode, columns: list[int], blocks: int) -> None:
        self._code = code
        self._edges = columns
        self._received = np.zeros((blocks, columns[-1]), np.float32)
        self._state: State = {}

    def receive(self, round: int, values: Values) -> None:
        self._received[:, self._edges[round]:self._edges[round + 1]] = values

    def answer(self, round: int) -> Values:
        start, end = self._edges[round], self._edges[round + 1]
        returned = self._code.answer(round, self._received[:, :end].copy(), self._state)
        shape = len(self._received), end - start
        return _contract.values(f"answer in round {round}", returned, shape)

    def decode(self) -> Values:
        returned = self._code.decode(self._received, self._state)
        return _contract.soft_bits(returned, (len(self._received), self._code.bits))
