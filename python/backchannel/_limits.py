"""What a run refuses, for ``check`` to refuse too."""

from __future__ import annotations

from ._contract import ContractError
from ._ends import Shape

MIN_SNR_DB = -60
MAX_SNR_DB = 150
MAX_SIGMA2 = 1e6
MAX_PEAK_DB = 40

_MAX_ROUNDS = 256
_MAX_BLOCK = 1 << 16
_MAX_PARTS = 4096


def enforce(shape: Shape, ideal_flags: bool) -> None:
    rounds, part = len(shape.widths), shape.part_width
    if shape.bits > _MAX_BLOCK:
        raise ContractError(f"has {shape.bits} bits in a block, but needs 1 to {_MAX_BLOCK}")
    if rounds > _MAX_ROUNDS:
        raise ContractError(f"has {rounds} rounds, but needs 1 to {_MAX_ROUNDS}")
    for name, widths in ("widths", shape.widths), ("answer widths", shape.answer_widths):
        if sum(widths) > _MAX_BLOCK:
            raise ContractError(
                f"has {name} that add up to {sum(widths)}, and the limit is {_MAX_BLOCK}"
            )
    in_band = shape.variable_length and not ideal_flags
    back = [shape.answered_width(r) + in_band * shape.next_width(r) for r in range(rounds)]
    for name, widths in ("widths", shape.widths), ("answers and stop flags", back):
        # Even an empty answer takes a slot.
        parts = sum(max(1, -(-width // part)) for width in widths)
        if parts > _MAX_PARTS:
            raise ContractError(
                f"has {name} that add up to {parts} times the greatest common divisor of its"
                f" widths, and the limit is {_MAX_PARTS}"
            )
