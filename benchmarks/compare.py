#!/usr/bin/env python3
"""Runs backchannel beside its peers, in one go, and prints the ratios.

Each peer is optional, and one that is absent is skipped with a line that says so.
docs/performance.md says what each peer must do. The machine should be idle.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Optional

ROOT = Path(__file__).resolve().parent.parent
OURS = ROOT / "backchannel"
AFF3CT_LDPC = (
    "-C LDPC --enc-type AZCW --dec-type BP_HORIZONTAL_LAYERED --dec-implem NMS --dec-norm 0.75"
    " --dec-simd INTER"
).split()
# It has no UMTS interleaver, and its speed does not depend on which it uses.
AFF3CT_TURBO = (
    "-C TURBO -K 5114 --dec-implem FAST --dec-sub-implem VERY_FAST --dec-sub-simd INTER"
    " --dec-sf-type LTE_VEC --itl-type RANDOM"
).split()
PILOTS = [
    "--set=waveform={sync: pilots, samples_per_symbol: 2, equalizer_taps: 21}",
    "--set=stream.schedule=adaptive",
]
# Each is long enough to get a warm-up.
WORKLOADS: dict[str, list[object]] = {
    "pilots": [*PILOTS, "--set=stop.frames=25000"],
    "harq": [ROOT / "examples/harq.yaml", "--set=stop.frames=60000"],
    "below": [ROOT / "examples/below-the-limit.yaml"],
}
PARTS = ("loop", "link", "workloads", "decoders", "start")
Figures = dict[str, float]


@dataclass(frozen=True)
class Row:
    """One of our figures, and any peer's that it is divided by."""

    label: str
    ours: str
    theirs: str = ""
    peer: str = ""


ROWS = [
    Row("Loop, p50 (us)", "normal_p50", "relay_p50", "C relay"),
    Row("Loop, p99 (us)", "normal_p99", "relay_p99", "C relay"),
    Row("With priority, p50 (us)", "realtime_p50", "relay_p50", "C relay"),
    Row("With priority, p99 (us)", "realtime_p99", "relay_p99", "C relay"),
    Row("Least margin (ms)", "normal_margin"),
    Row("With priority (ms)", "realtime_margin"),
    Row("run of 100,000 frames (MS/s)", "run_rate", "gnuradio_rate", "GNU Radio"),
    Row("The same, adaptive (MS/s)", "adaptive_rate", "run_rate", "the fixed schedule"),
    Row("bench, flat out (MS/s)", "rate", "gnuradio_rate", "GNU Radio"),
    Row("bench, real time (MS/s)", "realtime_rate"),
    Row("Pilots and equaliser (MS/s)", "pilots", "baseline_pilots", "the baseline"),
    Row("harq.yaml (MS/s)", "harq", "baseline_harq", "the baseline"),
    Row("below-the-limit.yaml (MS/s)", "below", "baseline_below", "the baseline"),
    Row("LDPC, early stop (Mb/s)", "ldpc", "aff3ct_ldpc", "AFF3CT"),
    Row("LDPC, 10 iterations (Mb/s)", "ldpc_fixed", "aff3ct_ldpc_fixed", "AFF3CT"),
    Row("Turbo, early stop (Mb/s)", "turbo", "aff3ct_turbo_fixed", "AFF3CT, 10 iterations"),
    Row("Turbo, 10 iterations (Mb/s)", "turbo_fixed", "aff3ct_turbo_fixed", "AFF3CT"),
    Row("5G LDPC, 10 iterations (Mb/s)", "nr_fixed", "srsran", "srsRAN_4G"),
    Row("run, beyond its stream (s)", "run_overhead", "baseline_run_overhead", "the baseline"),
    Row("Its frames, p50 (ms)", "frame_p50"),
    Row("Its frames, p99 (ms)", "frame_p99"),
    Row("In-process, 10 frames (s)", "short_run"),
    Row("Sweep, two threads (frames/s)", "sweep_2", "sweep_1", "one thread"),
]


def output_of(*command: object, java_options: str = "") -> str:
    options = f"{os.environ.get('BACKCHANNEL_JAVA_OPTS', '')} {java_options}"
    environment = {**os.environ, "BACKCHANNEL_JAVA_OPTS": options}
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False, env=environment)
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def backchannel(*arguments: object, priority: bool = False, program: Path = OURS) -> Any:
    """Priority is off unless it is asked for, since most users are not granted it."""
    with tempfile.TemporaryDirectory() as folder:
        command = [program, *arguments, "--json", "--out", folder]
        option = f"-Dbackchannel.priority={str(priority).lower()}"
        return json.loads(output_of(*command, java_options=option))


def seconds_of(*arguments: object, program: Path = OURS) -> tuple[float, Any]:
    began = time.monotonic()
    result = backchannel(*arguments, program=program)
    return time.monotonic() - began, result


def our_loop(priority: bool) -> Figures:
    """From a run that has just started, with the figures named for the priority that it had."""
    keys = ["--set=forward.delay=0", "--set=feedback.delay=0", "--set=stop.frames=4000"]
    result = backchannel("run", "--set=stream.schedule=fixed", *keys, priority=priority)
    had = "realtime" if priority else "normal"
    if any(process["priority"] != had for process in result["processes"].values()):
        print("SKIPPED real-time priority: it was refused or withdrawn")
        return {}
    loop = result["latency_us"]["loop"]
    figures = {f"{had}_p50": loop["p50"], f"{had}_p99": loop["p99"]}
    margin = backchannel("bench", "--only", "loop", priority=priority)["least_margin_us"]
    return figures if margin is None else {**figures, f"{had}_margin": margin / 1e3}


def flat_out(*arguments: object, program: Path = OURS) -> float:
    """The MS/s of a run on the virtual clock."""
    result = backchannel("run", *arguments, "--set=stream.clock=virtual", program=program)
    return float(result["throughput"]["samples_per_s"]) / 1e6


def our_link() -> Figures:
    run_rate = flat_out("--set=stop.frames=100000")
    adaptive_rate = flat_out("--set=stop.frames=100000", "--set=stream.schedule=adaptive")
    bench = backchannel("bench", "--only", "link")
    return {
        "run_rate": run_rate,
        "adaptive_rate": adaptive_rate,
        "rate": bench["samples_per_s"] / 1e6,
        "realtime_rate": (bench["realtime_samples_per_s"] or 0) / 1e6,
    }


def workloads(baseline: Optional[Path]) -> Figures:
    figures: Figures = {}
    for name, arguments in WORKLOADS.items():
        figures[name] = flat_out(*arguments)
        if baseline:
            figures[f"baseline_{name}"] = flat_out(*arguments, program=baseline)
    return figures


def our_decoders() -> Figures:
    decoders = backchannel("bench", "--only", "decoders")["decoders"]
    figures: Figures = {}
    for short, name in (("ldpc", "wimax-ldpc"), ("turbo", "umts-turbo"), ("nr", "nr-ldpc")):
        figures[short] = decoders[name]["info_bits_per_s"] / 1e6
        figures[short + "_fixed"] = decoders[name]["fixed_info_bits_per_s"] / 1e6
    return figures


def default_run(program: Path) -> tuple[float, Any]:
    """The seconds that it takes beyond its stream, and its result."""
    seconds, result = seconds_of("run", program=program)
    return seconds - result["slots"]["sent"] * result["slots"]["samples"] / 1e6, result


def start(baseline: Optional[Path]) -> Figures:
    overhead, result = default_run(OURS)
    frame = result["latency_us"]["frame"]
    return {
        "run_overhead": overhead,
        "frame_p50": frame["p50"] / 1e3,
        "frame_p99": frame["p99"] / 1e3,
        **({"baseline_run_overhead": default_run(baseline)[0]} if baseline else {}),
        "short_run": seconds_of("run", "--in-process", "--set=stop.frames=10")[0],
    }


def our_sweep(threads: int) -> Figures:
    """Times the whole command, with enough frames that starting the JVM is a small part."""
    frames = 3_000_000
    point = ["--vary", "forward.ebn0_db=1.6", "--set", f"stop.frames={frames}"]
    return {f"sweep_{threads}": frames / seconds_of("sweep", *point, "--threads", threads)[0]}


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
    return {"gnuradio_rate": loop["samples_per_s"] / 1e6}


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


def srsran(program: Path) -> Figures:
    """Its layered 8-bit decoder on the widest vectors that it was built for, at rate 1/3."""
    text = output_of(program, "-b1", "-l384", "-s3", "-B50", "-N1", "-E1000")
    rates = re.findall(r"\(8 bits - AVX\d+\).*?(\S+) bit/s \(information\)", text, re.DOTALL)
    if not rates:
        sys.exit(f"{program} printed no rate for a vector decoder:\n{text}")
    return {"srsran": max(float(rate) for rate in rates) / 1e6}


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
    parser.add_argument("--srsran", type=Path, help="srsRAN_4G's ldpc_chain_test, built native")
    parser.add_argument("--baseline", type=Path, help="the backchannel script of another checkout")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the parts to run")
    parser.add_argument("--sweep", action="store_true", help="also time a long sweep on 2 threads")
    parser.add_argument(
        "--repeats", type=int, default=3, help="how often to run everything (default: 3)"
    )
    options = parser.parse_args()
    relay_path = located("the C relay", options.relay)
    gnuradio_path = located("GNU Radio", options.gnuradio)
    aff3ct_path = located("AFF3CT", options.aff3ct)
    srsran_path = located("srsRAN_4G", options.srsran)
    baseline = located("the baseline", options.baseline)
    # This builds each program, if need be, before anything is timed.
    for program in filter(None, (OURS, baseline)):
        backchannel("run", "--in-process", "--set=stop.frames=1", program=program)

    # Each peer runs next to the figure that it is compared with.
    steps: list[tuple[str, Callable[[], Figures]]] = [
        ("loop", lambda: our_loop(priority=False)),
        ("loop", lambda: relay(relay_path) if relay_path else {}),
        ("loop", lambda: our_loop(priority=True)),
        ("link", lambda: gnuradio(gnuradio_path) if gnuradio_path else {}),
        ("link", our_link),
        ("workloads", lambda: workloads(baseline)),
        ("decoders", lambda: aff3ct(aff3ct_path) if aff3ct_path else {}),
        ("decoders", our_decoders),
        ("decoders", lambda: srsran(srsran_path) if srsran_path else {}),
        ("start", lambda: start(baseline)),
    ]
    chosen = [step for part, step in steps if part in options.only]
    if options.sweep:
        chosen += [lambda: our_sweep(1), lambda: our_sweep(2)]

    samples: dict[str, list[float]] = defaultdict(list)
    for repeat in range(options.repeats):
        print(f"Round {repeat + 1} of {options.repeats}", file=sys.stderr)
        for step in chosen:
            for name, value in step().items():
                samples[name].append(value)

    print(f"{'Median (least to most)':31}{'backchannel':32}{'peer':32}ratio")
    for row in ROWS:
        ours, theirs = samples[row.ours], samples[row.theirs]
        both = ours and theirs
        ratio = f"{statistics.median(ours) / statistics.median(theirs):.2f}" if both else "-"
        beside = f"{spread(theirs):32}{ratio:6} {row.peer}" if row.peer else ""
        print(f"{row.label:31}{spread(ours):32}{beside}".rstrip())


if __name__ == "__main__":
    main()
