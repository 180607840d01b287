"""Trains the model, freezes its power normalisation, and writes weights.npz beside this file."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import torch
from model import BITS, MESSAGES, ROUNDS, Model
from torch import Tensor
from torch.nn.utils.clip_grad import clip_grad_norm_

ESN0_DB = -1
SIGMA2 = 0.01
STEPS = 4000
BATCH = 1024


def carry(model: Model, blocks: int) -> tuple[Tensor, Tensor]:
    """Random messages, and what the receiver gets of them."""
    deviation = 10 ** (-ESN0_DB / 20)
    messages = torch.randint(2**BITS, (blocks,))
    sent = received = heard = torch.zeros(blocks, 0)
    for round in range(ROUNDS):
        values = model.send(round, MESSAGES[messages], sent, heard)
        arrived = values + deviation * torch.randn(blocks, 1)
        sent = torch.cat([sent, values], 1)
        received = torch.cat([received, arrived], 1)
        heard = torch.cat([heard, arrived + deviation * SIGMA2**0.5 * torch.randn(blocks, 1)], 1)
    return messages, received


def block_error_rate(model: Model, blocks: int) -> float:
    messages, received = carry(model, blocks)
    return float((model.decoder(received).argmax(1) != messages).float().mean())


def main(steps: int = STEPS, target: Path = Path(__file__).with_name("weights.npz")) -> None:
    torch.manual_seed(1)
    model = Model()
    optimiser = torch.optim.AdamW(model.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 8e-3, total_steps=steps)
    for step in range(steps):
        messages, received = carry(model, BATCH)
        loss = torch.nn.functional.cross_entropy(model.decoder(received), messages)
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        clip_grad_norm_(model.parameters(), 0.5)
        optimiser.step()
        schedule.step()
        if step % 1000 == 0:
            print(f"Step {step}: loss {loss.item():.4f}", flush=True)

    with torch.no_grad():
        # One last, large batch sets the normalisation, which eval() then freezes.
        carry(model, 200 * steps)
        model.eval()
        print(f"Block error rate: {block_error_rate(model, 200 * steps):.5f}")
    np.savez(target, **{name: value.numpy() for name, value in model.state_dict().items()})


if __name__ == "__main__":
    main()
