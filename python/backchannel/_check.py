"""Runs a feedback code in this process, with numpy alone."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _contract, _ends
from ._codes import Bits, Channel, FeedbackCode, Values

_DEVIATIONS = 5
_POWER_TOLERANCE = 0.01


@dataclass(frozen=True)
class Check:
    """What ``check`` counted. Each power is over the one allowed."""

    blocks: int
    block_errors: int
    bits: int
    bit_errors: int
    power_ratio: float
    feedback_power_ratio: float
    power_by_round: list[float]
    warnings: list[str]

    @property
    def block_error_rate(self) -> float:
        return self.block_errors / self.blocks

    @property
    def ber(self) -> float:
        return self.bit_errors / self.bits

    def __str__(self) -> str:
        lines = [
            f"Block errors   {self.block_errors} of {self.blocks}: {self.block_error_rate:.2e}",
            f"Bit errors     {self.bit_errors} of {self.bits}: {self.ber:.2e}",
            f"Power          {self.power_ratio:.3f} of the power allowed,"
            f" and {self.feedback_power_ratio:.3f} of an echo's on the way back",
        ]
        return "\n".join(lines + [f"Warning: {warning}" for warning in self.warnings])


def check(
    code: type[FeedbackCode],
    *,
    esn0_db: float,
    sigma2: float,
    blocks: int = 100_000,
    group: int = 512,
    seed: int = 1,
    **keys: Any,
) -> Check:
    """Sends random blocks over Gaussian noise, ``group`` at a time, as the live link would.

    It needs no Java, and the code's exceptions and breakpoints work as usual. ``keys`` are the
    code's own.
    """
    if not (isinstance(code, type) and issubclass(code, FeedbackCode)):
        raise ValueError(f"check takes a subclass of backchannel.FeedbackCode, not {code!r}.")
    unknown = sorted(set(keys) - set(code.keys))
    if unknown:
        raise ValueError(f"{code.__name__} has no key {unknown[0]!r}.")
    if not (-60 <= esn0_db <= 150 and 0 <= sigma2 <= 1e6 and blocks >= 1 and group >= 1):
        raise ValueError(
            "esn0_db must be from -60 to 150, sigma2 from 0 to 1e6, and blocks and group from 1 up."
        )
    try:
        link = _Link(code, Channel(10 ** (esn0_db / 10), sigma2), {**code.keys, **keys}, seed)
        return link.count(blocks, group)
    except _contract.ContractError as error:
        raise ValueError(f"{code.__name__} {error}.") from None


class _Link:
    def __init__(
        self, code: type[FeedbackCode], channel: Channel, keys: dict[str, Any], seed: int
    ) -> None:
        self._channel = channel
        self._transmitter = code(channel, **keys)
        self._receiver = code(channel, **keys)
        self._bits = _contract.count(self._transmitter, "bits")
        self._shape = _ends.Shape.of(self._transmitter)
        self._edges = self._shape.edges
        self._random = np.random.default_rng(seed)

    def _draw(self, blocks: int) -> tuple[Bits, Values]:
        """Bits, and the noise of both directions."""
        bits = self._random.integers(0, 2, (blocks, self._bits), dtype=np.uint8)
        noise = self._random.standard_normal((2, blocks, self._edges[-1]), dtype=np.float32)
        noise *= math.sqrt(1 / self._channel.rho)
        noise[1] *= math.sqrt(self._channel.sigma2)
        return bits, noise

    def _carry(self, bits: Bits, noise: Values) -> tuple[Values, Values, Values]:
        """What was sent, what was answered, and the soft bits."""
        sending = _ends.Sending(self._transmitter, self._shape, bits)
        receiving = _ends.Receiving(self._receiver, self._shape, len(bits))
        sent, answered = np.empty_like(noise)
        for round, (start, end) in enumerate(zip(self._edges, self._edges[1:])):
            sent[:, start:end] = sending.send(round)
            receiving.receive(round, sent[:, start:end] + noise[0, :, start:end], 1 / self._channel.rho)
            answered[:, start:end] = receiving.answer(round)
            sending.hear(round, answered[:, start:end] + noise[1, :, start:end])
        return sent, answered, receiving.decode()

    def count(self, blocks: int, group: int) -> Check:
        block_errors = bit_errors = 0
        energies = np.zeros((2, self._edges[-1]))
        for done in range(0, blocks, group):
            # The last group is whole too, as it is on the link.
            bits, noise = self._draw(group)
            sent, answered, soft_bits = self._carry(bits, noise)
            wrong = ((soft_bits < 0) != bits)[:blocks - done]
            block_errors += int(wrong.any(axis=1).sum())
            bit_errors += int(wrong.sum())
            energies += np.square([sent, answered], dtype=np.float64)[:, :blocks - done].sum(axis=1)
        forward, back = energies / blocks
        power, feedback_power = forward.mean(), back.mean() / (1 + 1 / self._channel.rho)
        return Check(
            blocks,
            block_errors,
            blocks * self._bits,
            bit_errors,
            float(power),
            float(feedback_power),
            [float(part.mean()) for part in np.split(forward, self._edges[1:-1])],
            self._warnings(power, feedback_power, blocks, group),
        )

    def _warnings(self, power: float, feedback_power: float, blocks: int, group: int) -> list[str]:
        most = 1 + _POWER_TOLERANCE + _DEVIATIONS * math.sqrt(2 / blocks)
        warnings = [
            f"The {end} spent {ratio:.3f} times the power allowed, so the error rates flatter."
            for end, ratio in (("transmitter", power), ("receiver", feedback_power))
            if ratio > most
        ]
        if group > 1 and self._depends_on_group(group):
            warnings.append(
                "What a block sends is random, or depends on the other blocks of its group. A model"
                " that normalises over the batch is a different code at each batch size: freeze it."
            )
        return warnings

    def _depends_on_group(self, group: int) -> bool:
        bits, noise = self._draw(group)
        other_bits, other_noise = self._draw(group)
        kept = group // 2
        other_bits[:kept], other_noise[:, :kept] = bits[:kept], noise[:, :kept]
        first = self._carry(bits, noise)[0][:kept]
        second = self._carry(other_bits, other_noise)[0][:kept]
        return not np.allclose(first, second, rtol=1e-4, atol=1e-4)
