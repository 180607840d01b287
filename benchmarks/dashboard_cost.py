#!/usr/bin/env python3
"""Measures what the live page costs the link, in runs that take turns, and within one run.

Separate runs show the whole cost, but vary by more than it. Within one run the page is watched and
left stalled in turn, which is far steadier, and shows the cost of watching alone.

A watched run has a client that asks for every update, as the page does, but draws nothing: the
cost of a browser belongs to the machine that it runs on. A stalled one connects and never reads.
"""

import argparse
import csv
import hmac
import json
import math
import re
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import urlsplit

LAUNCHER = Path(__file__).resolve().parent.parent / "backchannel"
MODES = ("no page", "watched", "stalled")
TURN_SECONDS = 1.5
UPGRADE = (
    b"GET /live HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
    b"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
)


def send(page: socket.socket, request: dict[str, object]) -> None:
    """Sends a WebSocket text frame of under 126 bytes, with a mask of zeros."""
    text = json.dumps(request).encode()
    page.sendall(bytes([0x81, 0x80 | len(text), 0, 0, 0, 0]) + text)


def connect(page: socket.socket, log: Iterable[str]) -> None:
    address = urlsplit(next(line for line in log if "The live page is at" in line).split()[-1])
    page.connect(("127.0.0.1", address.port))
    page.sendall(UPGRADE)
    received = b""
    while not (challenge := re.search(rb'"challenge":"(\w+)"', received)):
        if not (chunk := page.recv(4096)):
            raise SystemExit("The page's server sent no challenge.")
        received += chunk
    key = b"backchannel " + address.fragment.removeprefix("token=").encode()
    send(page, {"proof": hmac.digest(key, b"dashboard " + challenge[1], "sha256").hex()})


def watch(page: socket.socket, until: float = math.inf) -> None:
    """Asks for updates until that time, or until the run ends."""
    received = b""
    try:
        while time.monotonic() < until and (chunk := page.recv(1 << 20)):
            received = received if b'"constellation"' in received else chunk
            time.sleep(0.02)
            send(page, {"next": True})
    except ConnectionError:
        pass
    if b'"constellation"' not in received:
        raise SystemExit("The watched run sent no constellation.")


def measure(mode: str, settings: list[str], figure: list[str]) -> float:
    """Makes one run, and gives the field of its result that `figure` leads to."""
    with tempfile.TemporaryDirectory() as folder, socket.socket() as page:
        command = [str(LAUNCHER), "run", "--out", folder, *(f"--set={key}" for key in settings)]
        if mode != "no page":
            command += ["--dashboard", "127.0.0.1:0", "--tune"]
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as run:
            assert run.stderr is not None
            if mode != "no page":
                connect(page, run.stderr)
            if mode == "watched":
                watch(page)
            errors = run.stderr.read()
        if run.returncode != 0:
            raise SystemExit(errors)
        value = json.loads((Path(folder) / "result.json").read_text())
        for name in figure:
            value = value[name]
        return float(value)


def compare(settings: list[str], figure: list[str], repeats: int) -> None:
    values: dict[str, list[float]] = {mode: [] for mode in MODES}
    for repeat in range(repeats):
        first = repeat % len(MODES)
        for mode in MODES[first:] + MODES[:first]:
            values[mode].append(measure(mode, settings, figure))
    print(".".join(figure), "with", " ".join(settings))
    plain = statistics.median(values["no page"])
    for mode, runs in values.items():
        median = statistics.median(runs)
        spread = f"{min(runs):.4g} to {max(runs):.4g}"
        print(f"  {mode}: median {median:.4g} ({median / plain - 1:+.1%}), {spread}", flush=True)


def alternate(settings: list[str], pairs: int) -> None:
    """Prints the mean change from a stalled turn to a watched one, with two standard errors."""
    with tempfile.TemporaryDirectory() as folder, socket.socket() as page:
        command = [str(LAUNCHER), "run", "--out", folder, "--dashboard", "127.0.0.1:0", "--tune"]
        command += [f"--set={key}" for key in [*settings, "stop.frames=1e12"]]
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as run:
            assert run.stderr is not None
            connect(page, run.stderr)
            watch(page, time.monotonic() + 12)
            with open(Path(folder) / "timeline.csv", encoding="utf-8") as timeline:
                columns = timeline.readlines()[0].strip().split(",")
                figures: list[float] = []
                for turn in range(2 * pairs):
                    start = time.monotonic()
                    if turn % 2:
                        watch(page, start + TURN_SECONDS)
                    else:
                        time.sleep(TURN_SECONDS)
                    rows = list(csv.DictReader(timeline.readlines(), columns))
                    loops = [float(row["loop_p50_us"]) for row in rows if row["loop_p50_us"]]
                    pace = len(rows) / (time.monotonic() - start)
                    figures.append(statistics.median(loops) if loops else pace)
            run.terminate()
    changes = [watched / stalled - 1 for stalled, watched in zip(figures[::2], figures[1::2])]
    mean = statistics.mean(changes)
    error = 2 * statistics.stdev(changes) / math.sqrt(pairs)
    print(f"Within one run with {' '.join(settings)}: {mean:+.1%} ± {error:.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--frames", type=int, default=500_000, help="of a throughput run")
    parser.add_argument("--only", choices=["throughput", "latency"])
    parser.add_argument("--pairs", type=int, help="measure within one run, in this many turns each")
    arguments = parser.parse_args()
    undelayed = ["stream.schedule=fixed", "forward.delay=0", "feedback.delay=0"]
    if arguments.pairs:
        alternate(["stream.clock=virtual"], arguments.pairs)
        alternate(undelayed, arguments.pairs)
        return
    if arguments.only != "latency":
        flat_out = ["stream.clock=virtual", f"stop.frames={arguments.frames}"]
        compare(flat_out, ["throughput", "samples_per_s"], arguments.repeats)
    if arguments.only != "throughput":
        compare([*undelayed, "stop.duration=20s"], ["latency_us", "loop", "p50"], arguments.repeats)


if __name__ == "__main__":
    main()
