from typing import Any

import backchannel


class EarlyStop(backchannel.FeedbackCode):
    """Repeats each bit until the receiver is sure of it. Only stop flags go back."""

    name, bits, widths, answer_widths = "early-stop", 8, [8] * 12, [0] * 11

    def send(self, round: int, bits: Any, sent: Any, heard: Any, state: Any) -> Any:
        return 1.0 - 2.0 * bits

    def decode(self, received: Any, state: Any) -> Any:
        return 2 * self.channel.rho * received.reshape(len(received), -1, 8).sum(axis=1)

    def wanted(self, round: int, received: Any, state: Any) -> Any:
        return abs(self.decode(received, state)) < 5
