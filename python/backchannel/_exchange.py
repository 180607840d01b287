"""One group's way over Gaussian noise, by the rules of the live link."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._codes import Bits, Channel, FeedbackCode, Flags, Values
from ._ends import Receiving, Sending, Shape
from ._limits import MAX_PEAK_DB


class _Group:
    sending: Sending
    receiving: Receiving


class End:
    """A code's object at one end, with the group that it is working on."""

    def __init__(self, code: FeedbackCode) -> None:
        self._code = code
        self._shape = Shape.of(code)
        self._group, self._other = _Group(), _Group()

    def shape(self) -> Shape:
        return self._shape

    def switch(self) -> None:
        """Turns to its other group. On the link, one object serves many groups in turn."""
        self._group, self._other = self._other, self._group

    def send_first(self, bits: Bits) -> Values:
        self._group.sending = Sending(self._code, self._shape, bits)
        return self._group.sending.send(0)

    def send(self, round: int, heard: Values, wanted: Flags) -> Values:
        self._group.sending.hear(round - 1, heard)
        return self._group.sending.send(round, wanted)

    def resend(self, round: int, sent: Values, heard: Values, wanted: Flags) -> Values:
        """The same, as if it had sent ``sent`` in the round before."""
        self._group.sending.note_sent(round - 1, sent)
        return self.send(round, heard, wanted)

    def receive(self, round: int, values: Values, noise_variance: float) -> tuple[Values, Flags]:
        """Gives the answer, and the values wanted next. Either may have no columns."""
        shape, blocks = self._shape, len(values)
        if round == 0:
            self._group.receiving = Receiving(self._code, shape, blocks)
        self._group.receiving.receive(round, values, noise_variance)
        width = shape.answered_width(round)
        own = width and shape.own_answers
        answer = self._group.receiving.answer(round) if own else values[:, :width]
        if shape.variable_length and round < len(shape.widths) - 1:
            return answer, self._group.receiving.wanted(round)
        return answer, np.ones((blocks, shape.next_width(round)), bool)

    def decode(self) -> Values:
        return self._group.receiving.decode()


@dataclass
class Trace:
    """What the ends were given of a group. The lists go by round, as far as each end came."""

    bits: Bits
    told: list[Flags]
    sent: list[Values]
    heard: list[Values]
    received: list[Values]


class Meter:
    """What one direction spent on a group, by round and block."""

    def __init__(self, rounds: int, blocks: int, allowed_power: float) -> None:
        self._peak = np.float32(math.sqrt(10 ** (MAX_PEAK_DB / 10) * allowed_power))
        self._allowed_power = allowed_power
        self.energy = np.zeros((rounds, blocks))
        self.uses = np.zeros((rounds, blocks))
        self.limited = np.zeros(blocks)

    def spend(self, round: int, values: Values, used: Flags) -> Values:
        """Gives the values as they go on the air."""
        values = np.where(used, values, np.float32(0))
        self.limited += (np.abs(values) > self._peak).sum(axis=1)
        values = np.clip(values, -self._peak, self._peak)
        self.energy[round] = np.square(values, dtype=np.float64).sum(axis=1) / self._allowed_power
        self.uses[round] = used.sum(axis=1)
        return values


class Exchange:
    """Sends a group of random blocks, and keeps what became of it."""

    def __init__(
        self,
        transmitter: End,
        receiver: End,
        channel: Channel,
        ideal_flags: bool,
        blocks: int,
        random: np.random.Generator,
    ) -> None:
        self._shape = shape = transmitter.shape()
        self._channel = channel
        self._random = random
        self._in_band = shape.variable_length and not ideal_flags
        self._blocks = blocks
        bits = random.integers(0, 2, (blocks, shape.bits), dtype=np.uint8)
        self.trace = Trace(bits, [], [], [], [])
        self.forward = Meter(len(shape.widths), blocks, 1)
        self.feedback = Meter(len(shape.widths), blocks, 1 + 1 / channel.rho)
        self.flags = 0
        """Those of a block that crossed the feedback link."""
        self.resumed = np.zeros(blocks, int)
        """How often each block wanted more after a round of which it wanted nothing."""
        self._carry(transmitter, receiver)
        self.soft_bits = receiver.decode()

    def _noise(self, width: int, variance: float) -> Any:
        noise = self._random.standard_normal((self._blocks, width), dtype=np.float32)
        noise *= math.sqrt(1 / self._channel.rho)
        noise *= math.sqrt(variance)
        return noise

    def _carry(self, transmitter: End, receiver: End) -> None:
        shape, trace = self._shape, self.trace
        forward_noise = self._noise(shape.edges[-1], 1)
        feedback_noise = self._noise(shape.answer_edges[-1], self._channel.sigma2)
        # As the receiver chose them, and as the transmitter read them.
        wanted = told = np.ones((self._blocks, shape.widths[0]), bool)
        sent = transmitter.send_first(trace.bits)
        for round in range(len(shape.widths)):
            trace.told.append(told)
            trace.sent.append(sent)
            arrived = self.forward.spend(round, sent, wanted | told)
            if wanted.any():
                arrived = arrived + forward_noise[:, shape.columns(round)]
                trace.received.append(np.where(wanted, arrived, np.float32(0)))
                answer, asked = receiver.receive(round, trace.received[-1], 1 / self._channel.rho)
            else:
                # Only a misread flag keeps the group open, and the code is asked nothing more.
                answer = np.zeros((self._blocks, shape.answered_width(round)), np.float32)
                asked = np.zeros((self._blocks, shape.next_width(round)), bool)
            answer = self.feedback.spend(round, answer, self._answered(round, wanted))
            if round == len(shape.widths) - 1:
                return
            heard = answer + feedback_noise[:, shape.answer_columns(round)]
            trace.heard.append(np.where(self._answered(round, told), heard, np.float32(0)))
            self.resumed += asked.any(axis=1) & ~wanted.any(axis=1)
            wanted, told = asked, self._read(asked)
            if not told.any():
                self.forward.uses[round + 1] = wanted.sum(axis=1)
                return
            sent = transmitter.send(round + 1, trace.heard[-1], told)

    def _answered(self, round: int, wanted: Flags) -> Flags:
        """The values of the answer to a round that are not silent."""
        width = self._shape.answered_width(round)
        if self._shape.own_answers:
            return np.repeat(wanted.any(axis=1, keepdims=True), width, axis=1)
        return wanted[:, :width]

    def _read(self, wanted: Flags) -> Flags:
        if not self._in_band:
            return wanted
        self.flags += wanted.shape[1]
        level = math.sqrt(1 + 1 / self._channel.rho)
        noise = self._noise(wanted.shape[1], self._channel.sigma2)
        read: Flags = np.where(wanted, level, -level) + noise > 0
        return read
