"""Chance and Love's scheme on 2-PAM, which is what the built-in one does with QPSK."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

import backchannel


def decay(rounds: int, cancelling: NDArray[Any]) -> NDArray[Any]:
    """β: the root in (0, 1) of β^2N − (N + cancelling)·β² + N − 1, by bisection."""
    low, high = np.zeros_like(cancelling), np.ones_like(cancelling)
    for _ in range(50):
        beta = (low + high) / 2
        below = beta ** (2 * rounds) - (rounds + cancelling) * beta**2 + rounds - 1 > 0
        low, high = np.where(below, beta, low), np.where(below, high, beta)
    return high


class ChanceLove(backchannel.FeedbackCode):
    """Chance and Love's linear scheme, in numpy."""

    name = "numpy-chance-love"
    keys = {"rounds": 2}
    bits = 1

    def __init__(self, channel: backchannel.Channel, rounds: int) -> None:
        if rounds < 2:
            raise ValueError("rounds must be at least 2")
        self.widths = [1] * rounds
        rho, sigma2 = channel.rho, channel.sigma2

        # Of every share γ of the power that could cancel noise, take the one with the best SNR.
        gammas = np.linspace(0, 1, 2001)[1:-1]
        betas = decay(rounds, (1 + sigma2) * rounds * gammas * rho)
        snrs = (1 + sigma2) * rounds * (1 - gammas) * rho / (sigma2 + betas ** (2 * rounds - 2))
        best = snrs.argmax()
        self.beta, self.snr = float(betas[best]), float(snrs[best])

        self.amplitude = float(np.sqrt((1 - gammas[best]) * rounds))
        self.weights = self.beta ** np.arange(rounds, dtype=np.float32)
        self.weights /= np.linalg.norm(self.weights)
        self.tap = (1 - self.beta**2) / ((1 + sigma2) * self.beta)

    def send(self, round: int, bits: Any, sent: Any, heard: Any, state: dict[str, Any]) -> Any:
        if round == 0:
            state["symbol"] = self.amplitude * (1 - 2 * bits.astype(np.float32))
            state["cancelling"] = 0
        else:
            noise = heard[:, -1:] - sent[:, -1:]
            state["cancelling"] = self.beta * state["cancelling"] - self.tap * noise
        return self.weights[round] * state["symbol"] + state["cancelling"]

    def decode(self, received: Any, state: dict[str, Any]) -> Any:
        estimates = received @ self.weights[:, None] / self.amplitude
        return 2 * self.snr * estimates
