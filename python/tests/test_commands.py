import html
import os
import signal
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import backchannel

SMALL = {"outer": {"code": "uncoded", "info_bits": np.int64(600)}, "stop.frames": 10}


def test_a_result_shows_its_report_and_can_be_run_again():
    result = backchannel.run(SMALL, set={"forward.ebn0_db": np.float32(1.5)}, in_process=True)
    assert (result["frames"], result["ebn0_db"]) == (10, 1.5)
    assert "Frame error rate" in html.unescape(result._repr_html_())
    assert backchannel.run(result, in_process=True)["bit_errors"] == result["bit_errors"] > 0


def test_bad_input_raises_the_programs_sentence():
    with pytest.raises(ValueError, match="did you mean 'inner.rounds'"):
        backchannel.run({"inner.ronds": 3})
    with pytest.raises(ValueError, match="--in-proces"):
        backchannel.run(in_proces=True)
    with pytest.raises(ValueError, match="--fer must be from"):
        backchannel.plan(bits_per_sample=5 / 3, sigma2=0.01, fer=0.9)


def test_an_interrupt_keeps_the_result():
    def interrupt():
        timeline = Path("out/timeline.csv")
        while not timeline.exists() or len(timeline.read_text().splitlines()) < 2:
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    try:
        result = backchannel.run({**SMALL, "stop.frames": 10**9}, in_process=True, out="out")
    finally:
        signal.signal(signal.SIGINT, before)
    assert result["status"] == "interrupted"
    assert result["frames"] > 0
