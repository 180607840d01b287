"""A pair of radios, as a flowgraph meets them: clocks, buffers, a filter and 12-bit converters."""
from __future__ import annotations

import argparse
import math
import threading
import time

import numpy as np
import numpy.typing as npt
from gnuradio import analog, blocks, channels, filter, gr

Samples = npt.NDArray[np.complex64]

FULL_SCALE = 2047
BUFFER_SAMPLES = 4096
QUEUE_SECONDS = 0.5
LOSS = 0.5


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the model")
    group.add_argument("--model", action="store_true", help="use it in place of the devices")
    group.add_argument("--clocks-ppm", type=float, nargs=4, default=[40, 25, 38, 55], metavar="PPM",
                       help="how fast the converters run: forward tx and rx, feedback tx and rx")
    group.add_argument("--frequency-offset", type=float, default=1e-4, metavar="SHARE",
                       help="of the sample rate")
    group.add_argument("--noise-db", type=float, nargs=2, default=[-13, -33], metavar="DB",
                       help="on a sample of each direction, relative to full scale as it is sent")


def quantized(samples: Samples) -> Samples:
    levels = np.rint(np.clip(samples.view(np.float32), -1, 1) * FULL_SCALE)
    result: Samples = (levels / FULL_SCALE).astype(np.float32).view(np.complex64)
    return result


class Queue(gr.sync_block):
    """A transmitter's buffers. The flowgraph waits while they are full."""

    def __init__(self, capacity: int) -> None:
        gr.sync_block.__init__(self, "queue", in_sig=[np.complex64], out_sig=None)
        self.capacity_bytes = 8 * capacity
        self.held = bytearray()
        self.room = threading.Condition()

    def work(self, inputs: list[Samples], outputs: list[Samples]) -> int:
        with self.room:
            if not self.room.wait_for(lambda: len(self.held) < self.capacity_bytes, 0.1):
                return 0
            self.held += inputs[0].tobytes()
        return len(inputs[0])

    def take(self) -> Samples:
        """The next buffer, or silence if it is not full in time."""
        size = 8 * BUFFER_SAMPLES
        with self.room:
            if len(self.held) < size:
                return np.zeros(BUFFER_SAMPLES, np.complex64)
            buffer = self.held[:size]
            del self.held[:size]
            self.room.notify()
        return np.frombuffer(buffer, np.complex64)


class Dac(gr.sync_block):
    """Plays one buffer after another by its own clock, whether or not there is anything to play."""

    def __init__(self, queue: Queue, sample_rate: float) -> None:
        gr.sync_block.__init__(self, "dac", in_sig=None, out_sig=[np.complex64])
        self.set_output_multiple(BUFFER_SAMPLES)
        self.queue = queue
        self.period = BUFFER_SAMPLES / sample_rate
        self.due = time.monotonic()

    def work(self, inputs: list[Samples], outputs: list[Samples]) -> int:
        now = time.monotonic()
        # While nobody takes the samples, a radio drops them. It does not save them up.
        self.due = (now if now - self.due > QUEUE_SECONDS else self.due) + self.period
        time.sleep(max(0, self.due - now))
        outputs[0][:BUFFER_SAMPLES] = quantized(self.queue.take())
        return BUFFER_SAMPLES


class Adc(gr.sync_block):
    """Rounds and clips, and gives only whole buffers."""

    def __init__(self) -> None:
        gr.sync_block.__init__(self, "adc", in_sig=[np.complex64], out_sig=[np.complex64])
        self.set_output_multiple(BUFFER_SAMPLES)

    def work(self, inputs: list[Samples], outputs: list[Samples]) -> int:
        outputs[0][:] = quantized(inputs[0][:len(outputs[0])])
        return len(outputs[0])


def direction(
        options: argparse.Namespace, name: str) -> tuple[gr.basic_block, list[gr.basic_block]]:
    """The block that takes a direction's samples, and the chain from which they return."""
    place = int(name == "feedback")
    sending, sampling = (1 + ppm / 1e6 for ppm in options.clocks_ppm[2 * place:2 * place + 2])
    queue = Queue(int(QUEUE_SECONDS * options.sample_rate))
    band = filter.firdes.low_pass(LOSS, 1, 0.35, 0.2)
    air = channels.channel_model(0, options.frequency_offset, sending / sampling, band)
    noise = analog.noise_source_c(
        analog.GR_GAUSSIAN, LOSS * math.sqrt(10 ** (options.noise_db[place] / 10)), 1 + place)
    return queue, [Dac(queue, sending * options.sample_rate), air, with_noise(noise), Adc()]


def with_noise(noise: gr.basic_block) -> gr.basic_block:
    signature = gr.io_signature(1, 1, gr.sizeof_gr_complex)
    block = gr.hier_block2("noise", signature, signature)
    add = blocks.add_cc()
    block.connect(block, add, block)
    block.connect(noise, (add, 1))
    return block
