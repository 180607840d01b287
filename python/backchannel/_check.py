"""Runs a feedback code with numpy alone."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _batches, _limits
from ._apart import CannotFork, apart
from ._codes import Channel, FeedbackCode
from ._contract import ContractError
from ._exchange import End, Exchange, Meter

_DEVIATIONS = 5
# As in a run, a power this close to the one allowed counts as the same.
_SAME_DB = 0.05


@dataclass(frozen=True)
class Check:
    """What ``check`` counted. Each power is over the one allowed, and NaN if no value was used."""

    blocks: int
    block_errors: int
    bits: int
    bit_errors: int
    power_ratio: float
    feedback_power_ratio: float
    power_by_round: list[float]
    warnings: list[str]
    mean_length: float
    """A block's channel uses: the values that were wanted or sent."""
    feedback_uses_ratio: float
    """The values on the feedback link, stop flags included, for each channel use."""
    ebn0_db: float
    """From the energy that was spent."""
    stop_signal: str | None
    """None if the length is fixed."""

    @property
    def block_error_rate(self) -> float:
        return self.block_errors / self.blocks

    @property
    def ber(self) -> float:
        return self.bit_errors / self.bits

    def __str__(self) -> str:
        back = f", and {self.feedback_power_ratio:.3f} of an echo's on the way back"
        lines = [
            f"Block errors   {self.block_errors} of {self.blocks}: {self.block_error_rate:.2e}",
            f"Bit errors     {self.bit_errors} of {self.bits}: {self.ber:.2e}",
            f"Power          {self.power_ratio:.3f} of the power allowed"
            + ("" if math.isnan(self.feedback_power_ratio) else back),
            f"Length         {self.mean_length:.6g} channel uses, at Eb/N0 {self.ebn0_db:.2f} dB,"
            f" with {self.feedback_uses_ratio:.3f} feedback values for each"
            + (f" and {self.stop_signal} stop signals" if self.stop_signal else ""),
        ]
        return "\n".join(lines + [f"Warning: {warning}" for warning in self.warnings])


def check(
    code: type[FeedbackCode],
    *,
    esn0_db: float,
    sigma2: float | None = None,
    feedback_esn0_db: float | None = None,
    stop_signal: str = "in-band",
    blocks: int = 100_000,
    group: int = 512,
    seed: int = 1,
    share_process: bool = False,
    **keys: Any,
) -> Check:
    """Sends random blocks over Gaussian noise, ``group`` at a time, as the live link would.

    The feedback noise is ``sigma2``, or else ``feedback_esn0_db``: the forward signal's power over
    it. ``keys`` are the code's own. It needs no Java. Each end runs in a copy of this process, or
    with ``share_process`` in this one, which suits a debugger.
    """
    if not (isinstance(code, type) and issubclass(code, FeedbackCode)):
        raise ValueError(f"check takes a subclass of backchannel.FeedbackCode, not {code!r}.")
    unknown = sorted(set(keys) - set(code.keys))
    if unknown:
        raise ValueError(f"{code.__name__} has no key {unknown[0]!r}.")
    if stop_signal not in ("in-band", "ideal"):
        raise ValueError(f"stop_signal must be 'in-band' or 'ideal', not {stop_signal!r}.")
    if not (blocks >= 1 and group >= 1):
        raise ValueError("blocks and group must be from 1 up.")
    link = _Link(_channel(esn0_db, sigma2, feedback_esn0_db), stop_signal, blocks, group, seed)
    try:
        return link.run(lambda: End(code(link.channel, **{**code.keys, **keys})), share_process)
    except ContractError as error:
        raise ValueError(f"{code.__name__} {error}.") from None


def _channel(esn0_db: float, sigma2: float | None, feedback_esn0_db: float | None) -> Channel:
    for name, snr_db in ("esn0_db", esn0_db), ("feedback_esn0_db", feedback_esn0_db):
        if snr_db is not None and not _limits.MIN_SNR_DB <= snr_db <= _limits.MAX_SNR_DB:
            raise ValueError(f"{name} must be from {_limits.MIN_SNR_DB} to {_limits.MAX_SNR_DB}.")
    if sigma2 is None and feedback_esn0_db is not None:
        sigma2 = 10 ** ((esn0_db - feedback_esn0_db) / 10)
    elif sigma2 is None or feedback_esn0_db is not None:
        raise ValueError("check needs exactly one of sigma2 and feedback_esn0_db.")
    elif not 0 <= sigma2 <= _limits.MAX_SIGMA2:
        raise ValueError(f"sigma2 must be from 0 to {_limits.MAX_SIGMA2:,.0f}.")
    return Channel(10 ** (esn0_db / 10), sigma2)


@dataclass(frozen=True)
class _Link:
    channel: Channel
    stop_signal: str
    blocks: int
    group: int
    seed: int

    def run(self, make: Callable[[], End], share_process: bool) -> Check:
        cause = "share_process is set"
        if not share_process:
            first, second = map(int, np.random.SeedSequence(self.seed).generate_state(2))
            try:
                with apart(make, first) as transmitter, apart(make, second) as receiver:
                    return self._count(transmitter, receiver, [])
            except CannotFork as error:
                cause = str(error)
        shared = (
            f"The two ends ran in one process, since {cause}. If the receiver reads a global or a"
            " class attribute that the transmitter wrote, the error rates flatter. A run keeps"
            " them apart."
        )
        return self._count(make(), make(), [shared])

    def _count(self, transmitter: End, receiver: End, warnings: list[str]) -> Check:
        shape, ideal = transmitter.shape(), self.stop_signal == "ideal"
        _limits.enforce(shape, ideal)
        random = np.random.default_rng(self.seed)
        forward, feedback = _Spending(len(shape.widths)), _Spending(len(shape.widths))
        block_errors = bit_errors = flags = resumed = 0
        for done in range(0, self.blocks, self.group):
            # The last group is whole too, as it is on the link.
            counted = min(self.group, self.blocks - done)
            group = Exchange(transmitter, receiver, self.channel, ideal, self.group, random)
            wrong = ((group.soft_bits < 0) != group.trace.bits)[:counted]
            block_errors += int(wrong.any(axis=1).sum())
            bit_errors += int(wrong.sum())
            flags += group.flags * counted
            resumed += int(group.resumed[:counted].sum())
            forward.add(group.forward, counted)
            feedback.add(group.feedback, counted)
        warnings += forward.warnings("transmitter", may_spend_less=False)
        warnings += feedback.warnings("receiver", may_spend_less=True)
        if resumed:
            warnings.append(
                f"Blocks wanted nothing of a round, and then more, {resumed} times. A group ends at"
                " the first round that none of its blocks wants, so these results depend on the"
                " batch. Have each block want some of every round until it stops."
            )
        if self.group > 1:
            warnings += self._batch_warnings(transmitter, receiver)
        bits, uses = self.blocks * shape.bits, float(forward.uses.sum())
        # N0 is twice the variance of a real value's noise.
        ebn0 = forward.energy.sum() / bits * self.channel.rho / 2
        return Check(
            self.blocks,
            block_errors,
            bits,
            bit_errors,
            forward.ratio(),
            feedback.ratio(),
            list(map(_ratio, forward.energy, forward.uses)),
            warnings,
            uses / self.blocks,
            float(feedback.uses[:-1].sum() + flags) / uses,
            10 * math.log10(ebn0) if ebn0 > 0 else -math.inf,
            self.stop_signal if shape.variable_length else None,
        )

    def _batch_warnings(self, transmitter: End, receiver: End) -> list[str]:
        try:
            return _batches.of_feedback_code(transmitter, receiver, self.channel)
        except Exception as error:
            problem = error if isinstance(error, ContractError) else f"failed with {error!r}"
            return [f"The code could not be tested for dependence on its batch: it {problem}."]


def _ratio(energy: float, uses: float) -> float:
    return float(energy / uses) if uses else math.nan


class _Spending:
    """What one end spent, by round, and how that scattered over the blocks."""

    def __init__(self, rounds: int) -> None:
        self.energy = np.zeros(rounds)
        self.uses = np.zeros(rounds)
        self._blocks = 0
        self._limited = 0
        self._products = np.zeros((2, 2))

    def add(self, meter: Meter, blocks: int) -> None:
        spent = np.stack([meter.energy[:, :blocks], meter.uses[:, :blocks]])
        self.energy += spent[0].sum(axis=1)
        self.uses += spent[1].sum(axis=1)
        self._blocks += blocks
        self._limited += int(meter.limited[:blocks].sum())
        by_block = spent.sum(axis=1)
        self._products += np.einsum("ib,jb->ij", by_block, by_block)

    def ratio(self) -> float:
        return _ratio(self.energy.sum(), self.uses.sum())

    def _deviation(self) -> float:
        """That of the ratio. One more block might have been quite unlike those that were seen."""
        weights = np.array([1, -self.ratio()])
        scatter = math.sqrt(max(0, weights @ self._products @ weights))
        return math.hypot(_ratio(scatter, self.uses.sum()), 1 / self._blocks)

    def warnings(self, end: str, may_spend_less: bool) -> list[str]:
        ratio = self.ratio()
        chance = max(10 ** (_SAME_DB / 10) - 1, _DEVIATIONS * self._deviation())
        spent = f"The {end} spent {ratio:.3f} times the power allowed, so"
        warnings = []
        if ratio > 1 + chance:
            warnings.append(f"{spent} the error rates flatter.")
        elif ratio < 1 - chance and not may_spend_less:
            warnings.append(f"{spent} the error rates are those of a lower SNR than esn0_db.")
        if self._limited:
            warnings.append(
                f"{self._limited} of the {end}'s values were more than {_limits.MAX_PEAK_DB} dB"
                " above the mean power allowed, and were clipped there, as in a run."
            )
        return warnings
