"""A small learned code: 3 bits in 9 rounds of one value, with an MLP at each end."""

from __future__ import annotations

import torch
from torch import Tensor, nn

BITS = 3
ROUNDS = 9

# The bits of each message, with the first bit the highest.
MESSAGES = (torch.arange(2**BITS)[:, None] >> torch.arange(BITS - 1, -1, -1)) & 1


def mlp(inputs: int, width: int, outputs: int) -> nn.Module:
    return nn.Sequential(
        nn.Linear(inputs, width),
        nn.ReLU(),
        nn.Linear(width, width),
        nn.ReLU(),
        nn.Linear(width, outputs),
    )


class Model(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encoder = mlp(BITS + 3 * ROUNDS, 64, 1)
        self.decoder = mlp(ROUNDS, 96, 2**BITS)
        self.amplitudes = nn.Parameter(torch.ones(ROUNDS))
        # What each round's output is normalised by. They follow the batch only while training.
        self.means: Tensor
        self.deviations: Tensor
        self.register_buffer("means", torch.zeros(ROUNDS))
        self.register_buffer("deviations", torch.ones(ROUNDS))

    def send(self, round: int, bits: Tensor, sent: Tensor, heard: Tensor) -> Tensor:
        features = torch.zeros(len(bits), 3, ROUNDS)
        features[:, 0, round] = 1
        features[:, 1, :round] = sent
        features[:, 2, :round] = heard - sent
        raw: Tensor = self.encoder(torch.cat([1 - 2 * bits.float(), features.flatten(1)], 1))
        mean, deviation = self.means[round], self.deviations[round]
        if self.training:
            mean, deviation = raw.mean(), raw.std()
            self.means[round], self.deviations[round] = mean.detach(), deviation.detach()
        amplitude = self.amplitudes[round] / self.amplitudes.square().mean().sqrt()
        return amplitude * (raw - mean) / deviation
