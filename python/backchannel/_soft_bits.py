"""Soft bits from a decoder that scores whole messages."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray


def soft_bits(scores: Any) -> NDArray[np.float64]:
    """Turns ``[B, 2**k]`` logits or log-probabilities of the messages into ``[B, k]`` soft bits.

    A message's first bit is the highest of its number. If it is the lowest, add ``[:, ::-1]``.
    """
    logits = np.asarray(scores.detach().cpu() if hasattr(scores, "detach") else scores, np.float64)
    bits = logits.shape[-1].bit_length() - 1 if logits.ndim == 2 else 0
    if bits < 1 or logits.shape[1] != 2**bits:
        raise ValueError(f"soft_bits needs the shape [B, 2**k], not {list(logits.shape)}")
    likelihoods = np.exp(logits - logits.max(axis=1, keepdims=True))
    ones = (np.arange(2**bits)[:, None] >> np.arange(bits)[::-1]) & 1
    least = np.finfo(np.float64).tiny
    sums = np.maximum([likelihoods @ (1 - ones), likelihoods @ ones], least)
    ratios: NDArray[np.float64] = np.log(sums[0]) - np.log(sums[1])
    return ratios
