#!/usr/bin/env python3
"""Runs backchannel beside its peers, in one go, and prints the ratios.

Each peer is optional, and one that is absent is skipped with a line that says so.
docs/performance.md says what each peer must do. The machine should be idle.
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

ROOT = Path(__file__).resolve().parent.parent
AFF3CT_LDPC = (
    "-C LDPC --enc-type AZCW --dec-type BP_HORIZONTAL_LAYERED --dec-implem NMS --dec-norm 0.75"
    " --dec-simd INTER"
).split()
AFF3CT_TURBO = (
    "-C TURBO -K 5114 --dec-implem FAST --dec-sub-implem VERY_FAST --dec-sub-simd INTER"
    " --dec-sf-type LTE_VEC"
).split()
Figures = dict[str, float]


@dataclass(frozen=True)
class Row:
    """One of our figures, and the peer's that it is divided by."""

    label: str
    ours: str
    theirs: str
    peer: str


ROWS = [
    Row("Loop latency, p50 (us)", "p50", "relay_p50", "C relay"),
    Row("Loop latency, p99 (us)", "p99", "relay_p99", "C relay"),
    Row("Loop latency, p50 (us)", "p50", "gnuradio_p50", "GNU Radio"),
    Row("Three processes (MS/s)", "rate", "gnuradio_rate", "GNU Radio"),
    Row("LDPC, early stop (Mb/s)", "ldpc", "aff3ct_ldpc", "AFF3CT"),
    Row("LDPC, 10 iterations (Mb/s)", "ldpc_fixed", "aff3ct_ldpc_fixed", "AFF3CT"),
    Row("Turbo, early stop (Mb/s)", "turbo", "aff3ct_turbo_fixed", "AFF3CT, 10 iterations"),
    Row("Turbo, 10 iterations (Mb/s)", "turbo_fixed", "aff3ct_turbo_fixed", "AFF3CT"),
    Row("Sweep, two threads (frames/s)", "sweep_2", "sweep_1", "one thread"),
]


def output_of(*command: object) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def backchannel(*arguments: object) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        return json.loads(output_of(ROOT / "backchannel", *arguments, "--json", "--out", folder))


def our_loop() -> Figures:
    loop = backchannel("bench", "--only", "loop")["loop_us"]
    return {"p50": loop["p50"], "p99": loop["p99"]}


def our_link() -> Figures:
    return {"rate": backchannel("bench", "--only", "link")["samples_per_s"] / 1e6}


def our_decoders() -> Figures:
    decoders = backchannel("bench", "--only", "decoders")["decoders"]
    figures: Figures = {}
    for short, name in (("ldpc", "wimax-ldpc"), ("turbo", "umts-turbo")):
        figures[short] = decoders[name]["info_bits_per_s"] / 1e6
        figures[short + "_fixed"] = decoders[name]["fixed_info_bits_per_s"] / 1e6
    return figures


def our_sweep(threads: int) -> Figures:
    """Times the whole command, with enough frames that starting the JVM is a small part."""
    frames = 3_000_000
    point = ["--vary", "forward.ebn0_db=1.6", "--set", f"stop.frames={frames}"]
    start = time.monotonic()
    backchannel("sweep", *point, "--threads", threads)
    return {f"sweep_{threads}": frames / (time.monotonic() - start)}


def relay(source: Path) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        program = source
        if source.suffix == ".c":
            program = Path(folder) / "relay"
            output_of("cc", "-O2", "-o", program, source)
        trips = json.loads(output_of(program))
    return {"relay_p50": trips["p50"], "relay_p99": trips["p99"]}


def gnuradio(script: Path) -> Figures:
    loop = json.loads(output_of(script))["gaussian"]
    return {"gnuradio_p50": loop["p50"], "gnuradio_rate": loop["samples_per_s"] / 1e6}


def aff3ct_decoder(program: Path, ebn0_db: float, frames: int, *options: object) -> float:
    """The decoder task's mean throughput in Mb/s, from the simulator's own statistics."""
    common = f"-m {ebn0_db} -M {ebn0_db} -t 1 -e 1000000 -n {frames} --sim-stats --ter-freq 0"
    text = re.sub(r"\x1b\[[\d;]*m", "", output_of(program, *common.split(), *options))
    task = re.search(r"Decoder\S* *\| *decode_siho *\|.*?\|\|.*?\|\| *([\d.]+)", text)
    if not task:
        sys.exit(f"{program} printed no statistics for its decoder:\n{text}")
    return float(task.group(1))


def write_wimax_matrix(path: Path) -> None:
    """Writes the rate-5/6 base matrix in AFF3CT's quasi-cyclic format."""
    table = next((ROOT / "common/coding/src/main").rglob("wimax*.txt")).read_text(encoding="utf-8")
    rows = table.split("5/6")[-1].strip().splitlines()[:4]
    path.write_text("24 4 96\n\n" + "\n".join(rows) + "\n", encoding="utf-8")


def aff3ct(program: Path) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        matrix = Path(folder) / "wimax.qc"
        write_wimax_matrix(matrix)
        ldpc = [*AFF3CT_LDPC, "--dec-h-path", matrix, "-i"]
        return {
            "aff3ct_ldpc": aff3ct_decoder(program, 3.5, 30_000, *ldpc, 100),
            "aff3ct_ldpc_fixed": aff3ct_decoder(program, 3.5, 30_000, *ldpc, 10, "--dec-no-synd"),
            "aff3ct_turbo_fixed": aff3ct_decoder(program, 0.5, 5_000, *AFF3CT_TURBO, "-i", 10),
        }


def located(name: str, path: Optional[Path]) -> Optional[Path]:
    if path is not None and path.exists():
        return path.resolve()
    reason = "its location was not given" if path is None else f"there is no {path}"
    print(f"SKIPPED {name}: {reason}")
    return None


def spread(values: list[float]) -> str:
    if not values:
        return "skipped"
    return f"{statistics.median(values):.1f} ({min(values):.1f} to {max(values):.1f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--relay", type=Path, help="the C relay: its source, or its program")
    parser.add_argument("--gnuradio", type=Path, help="the GNU Radio loop's script")
    parser.add_argument("--aff3ct", type=Path, help="AFF3CT 3.0.2, built native and 16-bit")
    parser.add_argument(
        "--repeats", type=int, default=3, help="how often to run everything (default: 3)"
    )
    options = parser.parse_args()
    relay_path = located("the C relay", options.relay)
    gnuradio_path = located("GNU Radio", options.gnuradio)
    aff3ct_path = located("AFF3CT", options.aff3ct)

    samples: dict[str, list[float]] = defaultdict(list)
    for repeat in range(options.repeats):
        print(f"Round {repeat + 1} of {options.repeats}", file=sys.stderr)
        # Each peer runs next to the figure that it is compared with.
        for figures in (
            relay(relay_path) if relay_path else {},
            our_loop(),
            gnuradio(gnuradio_path) if gnuradio_path else {},
            our_link(),
            aff3ct(aff3ct_path) if aff3ct_path else {},
            our_decoders(),
            our_sweep(1),
            our_sweep(2),
        ):
            for name, value in figures.items():
                samples[name].append(value)

    print(f"{'Median (least to most)':31}{'backchannel':32}{'peer':32}ratio")
    for row in ROWS:
        ours, theirs = samples[row.ours], samples[row.theirs]
        ratio = f"{statistics.median(ours) / statistics.median(theirs):.2f}" if theirs else "-"
        print(f"{row.label:31}{spread(ours):32}{spread(theirs):32}{ratio:6} {row.peer}")


if __name__ == "__main__":
    main()
