"""The classes that a plug-in extends."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bits = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Values = NDArray[np.float32]
State = dict[str, Any]
Keys = Mapping[str, Union[bool, int, float, str]]


@dataclass(frozen=True)
class Channel:
    """The noise on one real value.

    Values of power 1 meet noise of variance ``1 / rho``, and answers meet ``sigma2 / rho``.
    """

    rho: float
    sigma2: float


class FeedbackCode:
    """Sends blocks of bits as rounds of real values. A subclass with a ``name`` is a code.

    Every method takes a group of B blocks, one to a row, and may return anything that
    ``numpy.asarray`` takes, or a tensor. The transmitter and the receiver each have an object of
    their own, which serves many groups at once: keep what belongs to a group in ``state``.

    A code that has the method ``wanted(round, received, state)`` is of variable length.
    """

    name: str
    """Selects the code, as ``inner.scheme``."""

    keys: Keys = {}
    """Its keys under ``inner``, with their defaults, which also give their types."""

    bits: int
    """In a block."""

    widths: Sequence[int]
    """A block's real values in each round."""

    answer_widths: Sequence[int]
    """Optional: those of its answer to each round, or to each but the last. They may be 0."""

    def __init__(self, channel: Channel, **keys: Any) -> None:
        """Keeps the channel to design for, and each key, as attributes.

        An override may set ``bits`` and ``widths``, and raise ``ValueError`` to refuse its keys.
        """
        self.channel = channel
        for key, value in keys.items():
            setattr(self, key, value)

    def send(self, round: int, bits: Bits, sent: Values, heard: Values, state: State) -> ArrayLike:
        """Returns ``[B, widths[round]]``, with a mean power of 1 over all the rounds.

        ``sent`` and ``heard`` hold the earlier rounds and their noisy answers, side by side.
        Feedback that the fixed schedule missed is given as ``heard = sent``, or as zeros if its
        width is another. ``state["wanted"]`` marks the values of this round that will be sent.
        """
        raise NotImplementedError("a feedback code needs send")

    def answer(self, round: int, received: Values, state: State) -> ArrayLike:
        """Returns what goes back, ``[B, answer_widths[round]]``, of power up to ``1 + 1 / rho``.

        ``received`` ends with this round. The default echoes it. At the receiver,
        ``state["noise"]`` lists each round's noise variance, which is infinite if it never came.
        """
        return received[:, -self.widths[round]:]

    # Only declared, so that a code of fixed length is free to use the name.
    if TYPE_CHECKING:

        def wanted(self, round: int, received: Values, state: State) -> ArrayLike:
            """Returns ``[B, widths[round + 1]]`` of bool: the values to be sent next.

            It follows ``answer`` in every round but the last. The other values stay silent, and are
            zeros in ``sent`` and ``received``. The group ends when none is wanted.
            """

    def decode(self, received: Values, state: State) -> ArrayLike:
        """Returns ``[B, bits]``: ln(P(0) / P(1)). A round that never came is given as zeros."""
        raise NotImplementedError("a feedback code needs decode")


class OuterCode:
    """A binary block code, on B frames at a time. A subclass with a ``name`` is a code."""

    name: str
    """Selects the code, as ``outer.code``."""

    keys: Keys = {}
    """Its keys under ``outer``, with their defaults, which also give their types."""

    info_bits: int
    length: int

    def __init__(self, **keys: Any) -> None:
        """Keeps each key as an attribute. An override may set ``info_bits`` and ``length``."""
        for key, value in keys.items():
            setattr(self, key, value)

    def encode(self, bits: Bits) -> ArrayLike:
        """Turns ``[B, info_bits]`` into ``[B, length]``, all 0 or 1."""
        raise NotImplementedError("an outer code needs encode")

    def decode(self, soft_bits: Values) -> ArrayLike:
        """Turns ``[B, length]`` of ln(P(0) / P(1)) into ``[B, info_bits]``, all 0 or 1."""
        raise NotImplementedError("an outer code needs decode")
