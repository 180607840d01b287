#!/usr/bin/python3
"""Carries backchannel's samples through radios, or through a model of them.

No physical radio has been tried. See docs/radio.md.
"""
from __future__ import annotations

import argparse
import signal
import sys

from gnuradio import gr, soapy, zeromq

import radio_model

DIRECTIONS = ("forward", "feedback")

# A PULL Source that times out sleeps for 250 ms, which would empty the radio's buffer.
TIMEOUT_MS = 1000


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--sample-rate", type=float, default=1e6, help="stream.sample_rate")
    for place, name in enumerate(DIRECTIONS):
        group = parser.add_argument_group(name)
        for offset, key in enumerate(("send", "receive")):
            group.add_argument(f"--{name}-{key}", metavar="ENDPOINT", help=f"{name}.{key}",
                               default=f"tcp://127.0.0.1:{5555 + 2 * place + offset}")
        group.add_argument(f"--{name}-frequency", type=float, metavar="HZ", help="the carrier")
        for end in ("tx", "rx"):
            group.add_argument(f"--{name}-{end}", metavar="DEVICE",
                               help="a Soapy device string, such as driver=lime,serial=1234")
            group.add_argument(f"--{name}-{end}-gain", type=float, default=0, metavar="DB",
                               help="that device's overall gain")
    radio_model.add_options(parser)
    options = parser.parse_args()
    for name in DIRECTIONS:
        given = [getattr(options, f"{name}_{key}") is not None for key in ("tx", "rx", "frequency")]
        if any(given) and options.model:
            parser.error(f"--model takes the place of the devices, so leave out --{name}-tx, -rx "
                         "and -frequency")
        if any(given) and not all(given):
            parser.error(f"give all of --{name}-tx, --{name}-rx and --{name}-frequency")
    if not (options.model or options.forward_tx or options.feedback_tx):
        parser.error("give the devices of at least one direction, or --model")
    addresses = [getattr(options, f"{name}_{end}") for name in DIRECTIONS for end in ("tx", "rx")]
    devices = [arguments(address) for address in addresses if address]
    plutos = [each for each in devices if is_pluto(each)]
    if any(each != plutos[0] for each in plutos):
        parser.error("two Plutos need a process each, since their driver opens the first one "
                     "twice; use backchannel's medium: radio, or the same string if they are one")
    return options


def arguments(address: str) -> dict[str, str]:
    pairs = (pair.partition("=") for pair in address.split(","))
    return {key.strip(): value.strip() for key, _, value in pairs if key.strip()}


def is_pluto(given: dict[str, str]) -> bool:
    if "driver" in given:
        return given["driver"] == "plutosdr"
    return "remote" not in given and ("uri" in given or "hostname" in given)


def device(options: argparse.Namespace, name: str, end: str) -> gr.basic_block:
    address = getattr(options, f"{name}_{end}")
    try:
        kind = soapy.sink if end == "tx" else soapy.source
        block = kind(address, "fc32", 1, "", "", [""], [""])
        block.set_sample_rate(0, options.sample_rate)
        block.set_frequency(0, getattr(options, f"{name}_frequency"))
        if end == "rx" and block.has_gain_mode(0):
            block.set_gain_mode(0, False)
        gain, limits = getattr(options, f"{name}_{end}_gain"), block.get_gain_range(0)
        # GNU Radio would log this, and go on at whatever gain the device has.
        if not limits.minimum() <= gain <= limits.maximum():
            sys.exit(f"--{name}-{end}-gain is {gain:g} dB, but {address} takes "
                     f"{limits.minimum():g} to {limits.maximum():g} dB.")
        block.set_gain(0, gain)
    except (RuntimeError, ValueError, IndexError) as error:
        sys.exit(f"Cannot use --{name}-{end} {address}: {error}")
    return block


def main() -> None:
    options = parse()
    stops = {signal.SIGINT, signal.SIGTERM}
    signal.pthread_sigmask(signal.SIG_BLOCK, stops)
    graph = gr.top_block()
    # GNU Radio does not keep blocks that are written in Python alive.
    chains = []
    for name in DIRECTIONS:
        if options.model:
            sink, returning = radio_model.direction(options, name)
        elif getattr(options, f"{name}_tx"):
            sink, returning = device(options, name, "tx"), [device(options, name, "rx")]
        else:
            continue
        pull = zeromq.pull_source(
            gr.sizeof_gr_complex, 1, getattr(options, f"{name}_send"), TIMEOUT_MS, False, -1)
        push = zeromq.push_sink(
            gr.sizeof_gr_complex, 1, getattr(options, f"{name}_receive"), 100, False, -1)
        chains += [[pull, sink], [*returning, push]]
    for chain in chains:
        graph.connect(*chain)
    graph.start()
    signal.sigwait(stops)
    graph.stop()
    graph.wait()


if __name__ == "__main__":
    main()
