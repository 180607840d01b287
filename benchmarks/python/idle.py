"""A code that computes nothing, so that a slot's time is that of a call. See docs/python.md."""

from typing import Any

import numpy as np

import backchannel


class Idle(backchannel.FeedbackCode):
    name = "idle"
    bits = 1
    widths = [1] * 9

    def send(self, round: int, bits: Any, sent: Any, heard: Any, state: Any) -> Any:
        return np.ones((len(bits), 1), np.float32)

    def decode(self, received: Any, state: Any) -> Any:
        return received[:, :1]
