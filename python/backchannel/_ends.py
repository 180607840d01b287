"""What each end keeps of one group. The live link and ``check`` both call a code through these."""

from __future__ import annotations

import inspect
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from . import _contract
from ._codes import Bits, FeedbackCode, Flags, Values


def variable_length(code: type) -> bool:
    """An attribute that happens to be called ``wanted`` does not count."""
    wanted = getattr(code, "wanted", None)
    return issubclass(code, FeedbackCode) and callable(wanted) and inspect.isroutine(wanted)


@dataclass(frozen=True)
class Shape:
    """What a link needs to know of a code."""

    bits: int
    widths: list[int]
    answer_widths: list[int]
    own_answers: bool
    variable_length: bool

    @staticmethod
    def of(code: FeedbackCode) -> Shape:
        own_answers = type(code).answer is not FeedbackCode.answer
        return Shape(
            _contract.count(code, "bits"),
            _contract.widths(code),
            _contract.answer_widths(code, own_answers),
            own_answers,
            variable_length(type(code)),
        )

    @cached_property
    def edges(self) -> list[int]:
        """The column at which each round starts, and the one at which the last ends."""
        return [0, *accumulate(self.widths)]

    @cached_property
    def answer_edges(self) -> list[int]:
        return [0, *accumulate(self.answer_widths)]

    @cached_property
    def part_width(self) -> int:
        """The values of a block that one slot holds."""
        return math.gcd(*self.widths)

    def answered_width(self, round: int) -> int:
        """The link answers the last round only where that costs it nothing."""
        if round < len(self.widths) - 1:
            return self.answer_widths[round]
        plain = not self.variable_length and self.answer_widths == self.widths
        polled = self.own_answers and self.widths[round] > self.part_width
        return self.widths[round] if plain and not polled else 0

    def next_width(self, round: int) -> int:
        return self.widths[round + 1] if round < len(self.widths) - 1 else 0

    def columns(self, round: int) -> slice:
        return slice(self.edges[round], self.edges[round + 1])

    def answer_columns(self, round: int) -> slice:
        return slice(self.answer_edges[round], self.answer_edges[round + 1])


class _State(dict[str, Any]):
    """A code of fixed length may use any key for itself, so the link's show only when indexed."""

    def __init__(self, listed: bool = False) -> None:
        self._listed = listed
        self._given: dict[str, Any] = {}

    def give(self, key: str, value: Any) -> None:
        (self if self._listed else self._given)[key] = value

    def __missing__(self, key: str) -> Any:
        return self._given[key]


class Sending:
    """A code gets copies, so that it may change them."""

    def __init__(self, code: FeedbackCode, shape: Shape, bits: Bits) -> None:
        self._code = code
        self._shape = shape
        self._bits = bits
        self._sent = np.empty((len(bits), shape.edges[-1]), np.float32)
        self._heard = np.zeros((len(bits), shape.answer_edges[-1]), np.float32)
        self._state = _State(shape.variable_length)

    def send(self, round: int, wanted: Flags | None = None) -> Values:
        """With no flags, the whole round is wanted."""
        shape = self._shape
        size = len(self._bits), shape.widths[round]
        sent = self._sent[:, :shape.edges[round]].copy()
        heard = self._heard[:, :shape.answer_edges[round]].copy()
        self._state.give("wanted", np.ones(size, bool) if wanted is None else wanted.copy())
        returned = self._code.send(round, self._bits.copy(), sent, heard, self._state)
        values = _contract.values(f"send in round {round}", returned, size, wanted)
        self.note_sent(round, values)
        if shape.answer_widths[round:round + 1] == [shape.widths[round]]:
            # This stays if the feedback is missed.
            self.hear(round, values)
        return values

    def note_sent(self, round: int, values: Values) -> None:
        self._sent[:, self._shape.columns(round)] = values

    def hear(self, round: int, answer: Values) -> None:
        self._heard[:, self._shape.answer_columns(round)] = answer


class Receiving:
    """A round that has not come is zeros, with infinite noise."""

    def __init__(self, code: FeedbackCode, shape: Shape, blocks: int) -> None:
        self._code = code
        self._shape = shape
        self._received = np.zeros((blocks, shape.edges[-1]), np.float32)
        self._noise = [math.inf] * len(shape.widths)
        self._state = _State(shape.variable_length)

    def receive(self, round: int, values: Values, noise_variance: float) -> None:
        self._received[:, self._shape.columns(round)] = values
        self._noise[round] = noise_variance

    def _so_far(self, round: int) -> tuple[Values, _State]:
        self._state.give("noise", self._noise[:round + 1])
        return self._received[:, :self._shape.edges[round + 1]].copy(), self._state

    def answer(self, round: int) -> Values:
        returned = self._code.answer(round, *self._so_far(round))
        size = len(self._received), self._shape.answer_widths[round]
        return _contract.values(f"answer in round {round}", returned, size)

    def wanted(self, round: int) -> Flags:
        returned = self._code.wanted(round, *self._so_far(round))
        size = len(self._received), self._shape.widths[round + 1]
        return _contract.bits(f"wanted in round {round}", returned, size).astype(bool)

    def decode(self) -> Values:
        returned = self._code.decode(*self._so_far(len(self._noise) - 1))
        return _contract.soft_bits(returned, (len(self._received), self._shape.bits))
