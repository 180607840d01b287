"""The trained model as a plug-in."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import torch
from model import BITS, ROUNDS, Model

import backchannel


class Learned(backchannel.FeedbackCode):
    """Two small MLPs, trained for Es/N0 = -1 dB and a feedback noise of 0.01."""

    name = "learned"
    bits = BITS
    widths = [1] * ROUNDS

    def __init__(self, channel: backchannel.Channel) -> None:
        weights = np.load(Path(__file__).with_name("weights.npz"))
        self.model = Model().requires_grad_(False).eval()
        self.model.load_state_dict({name: torch.from_numpy(weights[name]) for name in weights})

    def send(self, round: int, bits: Any, sent: Any, heard: Any, state: Any) -> Any:
        return self.model.send(round, *map(torch.from_numpy, (bits, sent, heard)))

    def decode(self, received: Any, state: Any) -> Any:
        return backchannel.soft_bits(self.model.decoder(torch.from_numpy(received)))
