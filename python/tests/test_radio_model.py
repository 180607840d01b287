"""examples/radio-model against theory. It runs in real time, so the queues are deep and the bursts
are timed well ahead."""

import os
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path

import numpy as np
import pytest
import SoapySDR
from SoapySDR import (
    SOAPY_SDR_END_BURST as END_BURST,
    SOAPY_SDR_HAS_TIME as HAS_TIME,
    SOAPY_SDR_NOT_SUPPORTED as NOT_SUPPORTED,
    SOAPY_SDR_OVERFLOW as OVERFLOW,
    SOAPY_SDR_RX as RX,
    SOAPY_SDR_STREAM_ERROR as STREAM_ERROR,
    SOAPY_SDR_TIME_ERROR as TIME_ERROR,
    SOAPY_SDR_TIMEOUT as TIMEOUT,
    SOAPY_SDR_TX as TX,
    SOAPY_SDR_UNDERFLOW as UNDERFLOW,
)

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_US = 10_000_000
AHEAD_NS = 150_000_000
# With the default gains, what is sent then arrives at the same level and with no noise.
CLEAN = {"loss_db": 70, "noise_db": -400}


class Side:
    """An active stream. Times are in nanoseconds."""

    def __init__(self, device, direction, rate=1e5, carrier=2.4e9, gain=None):
        self.device, self.rate = device, rate
        device.setSampleRate(direction, 0, rate)
        device.setFrequency(direction, 0, carrier)
        device.setGain(direction, 0, gain or (40 if direction == TX else 30))
        self.stream = device.setupStream(direction, "CF32")
        assert device.activateStream(self.stream) == 0

    def write(self, samples, flags=0, at=0, timeout=PATIENCE_US):
        samples = np.asarray(samples, np.complex64)
        return self.device.writeStream(self.stream, [samples], len(samples), flags, at, timeout).ret

    def send(self, samples, at=None, end=END_BURST):
        flags = 0 if at is None else HAS_TIME
        while len(samples):
            taken = self.write(samples, flags | end, at or 0)
            assert taken > 0
            samples, flags = samples[taken:], 0

    def soon(self):
        return self.device.getHardwareTime() + AHEAD_NS

    def status(self, timeout=PATIENCE_US):
        return self.device.readStreamStatus(self.stream, timeout)

    def read(self, count=1 << 18, timeout=PATIENCE_US):
        samples = np.zeros(count, np.complex64)
        result = self.device.readStream(self.stream, [samples], count, 0, timeout)
        return result, samples[:max(0, result.ret)]

    def record(self, seconds):
        """All since the last read, up to this long from now. Sets `start` to its time."""
        parts, until, self.start = [], time.monotonic() + seconds, None
        while True:
            waiting = time.monotonic() < until or not parts
            result, samples = self.read(timeout=PATIENCE_US if waiting else 0)
            if result.ret == TIMEOUT:
                return np.concatenate(parts).astype(complex)
            assert result.ret > 0
            parts.append(samples)
            self.start = self.start or result.timeNs


@pytest.fixture(scope="module")
def plugin_path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("radio-model")
    subprocess.run([ROOT / "examples/radio-model/build", folder], check=True)
    # This also keeps SoapySDR from loading any other driver.
    assert SoapySDR.loadModule(str(folder / "libmodelSupport.so")) == ""
    return folder


@pytest.fixture
def air():
    name = uuid.uuid4().hex
    yield name
    air_file(name).unlink(missing_ok=True)


def air_file(name):
    return Path(f"/dev/shm/radio-model-{os.geteuid()}-{name}")


@pytest.fixture
def radio(plugin_path, air):
    opened = []

    def make(**arguments):
        arguments = {"driver": "model", "air": air, "serial": len(opened), "seed": 1, **arguments}
        size = int(arguments.get("buffer", 2040))
        arguments.setdefault("rx_buffers", (1 << 20) // size)
        opened.append(SoapySDR.Device({key: str(value) for key, value in arguments.items()}))
        return opened[-1]

    yield make
    for device in opened:
        device.close()


@pytest.fixture
def child(plugin_path):
    """Starts Python that has this file's names, and finds the model as a user's program does."""
    started = []

    def start(code, wrapper=()):
        started.append(subprocess.Popen(
            [*wrapper, sys.executable, "-B", "-c", "from test_radio_model import *\n" + code],
            cwd=Path(__file__).parent, stdout=subprocess.PIPE, text=True,
            env={**os.environ, "SOAPY_SDR_PLUGIN_PATH": str(plugin_path)}))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


def db(samples):
    return 10 * np.log10(np.mean(abs(samples) ** 2))


def tone(cycles, count, level=0.5):
    return level * np.exp(2j * np.pi * cycles * np.arange(count))


def frequency(samples):
    """In cycles a sample."""
    return np.polyfit(np.arange(len(samples)), np.unwrap(np.angle(samples)), 1)[0] / (2 * np.pi)


def bursts(samples):
    """The starts and ends of what is louder than half of the usual 0.5."""
    return np.flatnonzero(np.diff(abs(samples) > 0.25, prepend=False, append=False)).reshape(-1, 2)


def inside(samples):
    (start, end), = bursts(samples)
    return samples[start + 20:end - 20]


def through(tx, rx, samples):
    tx.send(samples, tx.soon())
    return rx.record(AHEAD_NS / 1e9 + len(samples) / tx.rate + 0.05)


def test_crystals_move_the_carrier_and_the_clock_and_add_no_error(radio):
    tx = Side(radio(ppm=25), TX, 1e6)
    rx = Side(radio(ppm=-25, **CLEAN), RX, 1e6)
    sent = np.linspace(-0.32, 0.32, 9)
    heard = through(tx, rx, sum(tone(cycles, 100_000, 0.1) for cycles in sent))
    heard = heard[np.flatnonzero(heard)[0] + 50:][:99_000]
    # By the receiver's clock. Without the ratio in the first term the outer tones slip 1.6 cycles.
    ratio = (1 + 25e-6) / (1 - 25e-6)
    expected = sent * ratio + rx.device.getFrequency(RX, 0) * (ratio - 1) / 1e6
    tones = np.exp(2j * np.pi * np.outer(np.arange(len(heard)), expected))
    levels = np.linalg.lstsq(tones, heard, rcond=None)[0]
    assert abs(levels) == pytest.approx(0.1, rel=1e-3)
    assert db(heard - tones @ levels) - db(heard) < -55


def test_a_receiver_may_have_another_rate_and_carrier(radio):
    tx, rx = Side(radio(), TX), Side(radio(**CLEAN), RX, 2.5e5, 2.4e9 - 3e4)
    apart = tx.device.getFrequency(TX, 0) - rx.device.getFrequency(RX, 0)
    heard = inside(through(tx, rx, tone(0.1, 4000)))
    assert len(heard) + 40 == pytest.approx(10_000, abs=2)
    assert frequency(heard) * 2.5e5 == pytest.approx(1e4 + apart, abs=0.01)


def test_a_crystal_drifts_as_it_warms(radio):
    before = time.monotonic()
    device = radio(drift_ppm=10, warm_up_s=0.2)
    device.setHardwareTime(0)
    opening = time.monotonic() - before
    tx, rx = Side(device, TX), Side(radio(**CLEAN), RX)
    at = tx.soon()
    tx.send(tone(0, 20_000), at)
    heard = inside(rx.record(0.4))
    for start in (0, 10_000, 19_000):
        age = at / 1e9 + (start + 70) / 1e5 + np.array([0, opening])
        low, high = 24e3 * (1 - np.exp(-age / 0.2))
        assert low - 5 < frequency(heard[start:start + 100]) * 1e5 < high + 5


def test_an_external_reference_is_exact(radio):
    device = radio(ppm=10)
    device.setClockSource("external")
    heard = through(Side(device, TX), Side(radio(**CLEAN), RX), tone(0.1, 2000))
    assert frequency(inside(heard)) == pytest.approx(0.1, abs=1e-6)


def test_the_snr_follows_the_formula_and_the_noise_is_white_and_gaussian(radio):
    tx, rx = Side(radio(buffers=300), TX, 1e6), Side(radio(), RX, 1e6)
    count = 200_000
    tx.send(tone(0, count + 200_000, 10 ** (-14 / 20)), tx.soon())
    heard = rx.record(0.4)
    heard = heard[np.argmax(abs(np.convolve(heard, np.ones(100) / 100)) > 0.004):]
    while len(heard) < count:
        heard = np.concatenate([heard, rx.record(0.01)])
    heard = heard[:count]
    noise = heard - heard.mean()
    sigma = count ** -0.5
    assert db(noise) == pytest.approx(-75 + 30, abs=0.005 + 4 * 4.34 * sigma)
    assert db(heard.mean()) - db(noise) == pytest.approx(
        -14 + 40 - 101 + 75, abs=0.005 + 4 * 4.34 * 3 ** 0.5 * sigma)
    noise /= noise.std()
    assert np.mean(abs(noise) ** 4) == pytest.approx(2, abs=4 * 2 * sigma)
    assert abs(np.mean(noise ** 2)) < 5 * sigma
    correlation = np.fft.ifft(abs(np.fft.fft(noise)) ** 2) / count
    assert max(abs(correlation[1:])) < 5 * sigma


def test_both_converters_have_12_bits_and_clip(radio):
    tx, rx = Side(radio(), TX), Side(radio(**CLEAN), RX)
    loud = Side(radio(**CLEAN), RX, gain=50)
    heard = through(tx, rx, np.repeat([0.4 / 2048, 0.5, 3], 500))
    (start, end), = bursts(heard)
    assert not heard[:start - 20].any()
    assert abs(heard[end - 400:end - 100]) == pytest.approx(1, abs=2e-3)
    assert (heard * 2048 == np.round(heard * 2048)).all()
    assert max(abs(loud.record(0).view(float))) == pytest.approx(1, abs=1 / 2048)


def test_a_timed_burst_leaves_at_its_time_and_is_acknowledged(radio):
    device = radio(leak_db=-70, **CLEAN)
    rx, tx = Side(device, RX), Side(device, TX)
    at = tx.soon() // 10_000 * 10_000
    tx.send(tone(0, 3000), at)
    tx.send(tone(0, 100), at + 50_000_000)
    edges = bursts(rx.record(0.25)) + (rx.start - at) // 10_000
    assert edges.tolist() == [[0, 3000], [5000, 5100]]
    for end in (30_000_000, 51_000_000):
        status = tx.status()
        assert (status.ret, status.flags, status.timeNs) == (0, END_BURST | HAS_TIME, at + end)
    assert tx.status(0).ret == TIMEOUT


def test_times_run_on_the_wall_clock_and_share_no_epoch(radio):
    first, second = radio(), radio()
    assert abs(first.getHardwareTime() - second.getHardwareTime()) > 100_000
    wall = [time.monotonic_ns(), first.getHardwareTime(), time.monotonic_ns()]
    time.sleep(0.05)
    later = [time.monotonic_ns(), first.getHardwareTime(), time.monotonic_ns()]
    assert later[0] - wall[2] <= later[1] - wall[1] <= later[2] - wall[0]


def test_a_late_burst_is_dropped_whole_and_reported(radio):
    tx, rx = Side(radio(), TX), Side(radio(**CLEAN), RX)
    tx.send(tone(0, 5000), tx.device.getHardwareTime() - 100_000)
    assert tx.status().ret == TIME_ERROR
    assert np.diff(bursts(through(tx, rx, tone(0, 700)))).tolist() == [[700]]


def test_after_an_underflow_samples_leave_as_they_come(radio):
    tx, rx = Side(radio(), TX), Side(radio(**CLEAN), RX)
    tx.send(tone(0, 1000), tx.soon(), end=0)
    assert tx.status().ret == UNDERFLOW
    time.sleep(0.02)
    tx.send(tone(0, 500))
    first, second = bursts(rx.record(0.05))
    assert [*np.diff(first), *np.diff(second)] == [1000, 500]
    assert second[0] - first[1] >= 2000


def test_a_slow_reader_gets_an_overflow_and_a_jump_in_time(radio):
    rx = Side(radio(rx_buffers=10), RX)
    first, _ = rx.read()
    assert (first.ret, first.flags) == (2040, HAS_TIME)
    time.sleep(0.25)
    assert rx.read()[0].ret == OVERFLOW
    assert rx.read()[0].timeNs - first.timeNs >= 250_000_000


@pytest.mark.parametrize("reports", [0, 1])
def test_an_overflow_on_demand_drops_one_buffer(radio, reports):
    rx = Side(radio(overflow_every_s=0.055, buffer=1000, reports=reports), RX)
    results = [rx.read()[0] for _ in range(8 + reports)]
    assert [result.ret for result in results].count(OVERFLOW) == reports
    steps = np.diff([result.timeNs for result in results if result.ret > 0])
    assert steps.tolist() == [10_000_000] * 5 + [20_000_000, 10_000_000]


def test_an_underflow_on_demand_leaves_a_gap_and_loses_nothing(radio):
    tx, rx = Side(radio(underflow_every_s=0.1), TX), Side(radio(**CLEAN), RX)
    tx.send(tone(0, 2000), tx.soon(), end=0)
    time.sleep(0.1)
    tx.send(tone(0, 2000))
    assert tx.status().ret == UNDERFLOW
    assert np.diff(bursts(rx.record(0.05))).tolist() == [[2000], [2000]]


@pytest.mark.parametrize("reports", [0, 1])
def test_without_timestamps_only_whole_buffers_play(radio, reports):
    tx = Side(radio(timestamps=0, reports=reports, buffer=1000), TX)
    rx = Side(radio(timestamps=0, **CLEAN), RX)
    assert not tx.device.hasHardwareTime()
    tx.send(tone(0, 1500), at=10 ** 15)
    time.sleep(0.045)
    tx.send(tone(0, 1400), at=1)
    first, second = bursts(rx.record(0.06))
    assert [*np.diff(first), *np.diff(second)] == [1000, 1000]
    assert not reports or (second[0] - first[0]) % 1000 == 0
    assert tx.status().ret == (UNDERFLOW if reports else NOT_SUPPORTED)
    assert rx.read()[0].flags == 0


def test_huge_buffers_block_the_writer_and_delay_the_reader(radio):
    device = radio(timestamps=0, buffer=131072)
    tx, rx = Side(device, TX, 25e3), Side(device, RX, 25e3)
    assert device.getStreamMTU(tx.stream) == 131072
    taken = [tx.write(np.zeros(200_000), timeout=1000) for _ in range(5)]
    assert taken == [131072] * 4 + [TIMEOUT]
    assert rx.read(1, timeout=50_000)[0].ret == TIMEOUT


@pytest.mark.parametrize("own_carrier, gaps", [(2.4e9, [1000]), (2.45e9, [])])
def test_a_radio_is_deaf_only_while_it_sends_where_it_listens(radio, own_carrier, gaps):
    device = radio(**CLEAN)
    far, rx, own = Side(radio(), TX), Side(device, RX), Side(device, TX, carrier=own_carrier)
    far.send(tone(0, 30_000), far.soon())
    own.send(tone(0, 1000), own.soon() + 10_000_000)
    edges = bursts(rx.record(0.5))
    assert (edges[1:, 0] - edges[:-1, 1]).tolist() == gaps
    assert edges[-1, 1] - edges[0, 0] == 30_000


def test_senders_add_up_if_they_share_the_air_and_the_band(radio, air):
    rx = Side(radio(**CLEAN), RX)
    senders = [Side(radio(), TX), Side(radio(), TX),
               Side(radio(), TX, carrier=2.4001e9), Side(radio(air=air + "-other"), TX)]
    for number, tx in enumerate(senders):
        tx.send(tone(0.05 * number, 10_000, 0.2), tx.soon())
    heard = rx.record(0.3)
    levels = [abs(np.vdot(tone(0.05 * number, len(heard), 1), heard)) for number in range(4)]
    assert levels == pytest.approx([2000, 2000, 0, 0], abs=5)


@pytest.mark.parametrize("fault, mirror, direct, dc", [
    ({"swap_iq": 1}, 1, 0, 0),
    ({"dc": 0.05}, 0, 1, 0.1),
    ({"iq_gain_db": 20 * np.log10(1.2)}, 0.1, 1.1, 0),
    ({"iq_phase_deg": 10}, np.sin(np.radians(5)), np.cos(np.radians(5)), 0),
    ({"echo_db": -20, "echo_samples": 2.5}, 0, 0.9, 0),
])
def test_faults_of_the_front_end(radio, fault, mirror, direct, dc):
    tx, rx = Side(radio(), TX), Side(radio(**fault, **CLEAN), RX)
    spectrum = abs(np.fft.fft(inside(through(tx, rx, tone(0.2, 1100)))[:1000])) / 500
    assert spectrum[[-200, 200, 0]] == pytest.approx([mirror, direct, dc], abs=1e-3)


@pytest.mark.parametrize("quietly, code", [(0, STREAM_ERROR), (1, TIMEOUT)])
def test_an_unplugged_radio_fails_and_is_not_found(radio, tmp_path, quietly, code):
    device = radio(unplug_file=tmp_path / "gone", unplug_quietly=quietly)
    tx, rx = Side(device, TX), Side(device, RX)
    assert rx.read()[0].ret > 0
    (tmp_path / "gone").touch()
    assert (rx.read(timeout=1000)[0].ret, tx.write([0], timeout=1000)) == (code, code)
    with pytest.raises(RuntimeError, match="unplugged"):
        radio(unplug_file=tmp_path / "gone")


def test_a_radio_can_be_unplugged_after_a_time(radio):
    rx = Side(radio(unplug_after_s=0.02), RX)
    time.sleep(0.03)
    assert rx.read()[0].ret == STREAM_ERROR


def test_settings_are_clamped_and_rounded_without_a_word(radio):
    device = radio()
    for name, asked, taken in [
        ("Gain", 100, 89.75), ("Gain", 10.3, 10.25), ("Frequency", 1e6, 70e6),
        ("Frequency", 1e9 + 3, 1e9 + 40e6 / 2 ** 24), ("SampleRate", 1e9, 20e6),
        ("Bandwidth", 1, 2e5),
    ]:
        getattr(device, "set" + name)(TX, 0, asked)
        assert getattr(device, "get" + name)(TX, 0) == taken


@pytest.mark.parametrize("key, value", [
    ("pmm", 1), ("ppm", "25x"), ("buffer", 1), ("buffers", 2.5), ("air", "../x")])
def test_a_bad_argument_is_named(radio, key, value):
    with pytest.raises(ValueError, match=key):
        radio(**{key: value})


def test_a_search_lists_two_radios(plugin_path):
    assert [found["serial"] for found in SoapySDR.Device.enumerate("driver=model")] == ["A", "B"]


def test_the_air_is_private_and_goes_with_its_last_radio(radio, air):
    first, second = radio(), radio()
    first.close()
    assert air_file(air).stat().st_mode & 0o777 == 0o600
    second.close()
    assert not air_file(air).exists()


def test_a_stopped_process_is_heard_and_a_killed_one_leaves_the_air_silent(radio, air, child):
    rx = Side(radio(**CLEAN), RX)
    process = child(f"""
tx = Side(SoapySDR.Device("driver=model,air={air},buffers=300"), TX)
tx.send(tone(0.1, 600_000), tx.soon())
print("queued", flush=True)
time.sleep(60)
""")
    assert process.stdout.readline() == "queued\n"
    process.send_signal(signal.SIGSTOP)
    assert frequency(inside(rx.record(0.25))) == pytest.approx(0.1, abs=1e-6)
    process.kill()
    process.wait()
    rx = Side(radio(**CLEAN), RX)
    heard = through(Side(radio(), TX), rx, tone(0, 700))
    assert np.diff(bursts(heard[20:])).tolist() == [[700]]


def test_it_works_through_soapy_remote(air, child):
    process = child(f"""
remote = "driver=remote,remote=127.0.0.1,remote:driver=model,air={air},"
tx = Side(SoapySDR.Device(remote + "serial=A,ppm=5"), TX)
rx = Side(SoapySDR.Device(remote + "serial=B,loss_db=70,rx_buffers=500"), RX)
heard = inside(through(tx, rx, tone(0.1, 3000)))
print(len(heard), db(heard), frequency(heard), tx.status().ret, flush=True)
""", [ROOT / "deploy/src/test/resources/soapy-remote.sh"])
    length, level, cycles, status = map(float, process.communicate(timeout=60)[0].split())
    assert (length, status) == (pytest.approx(2960, abs=1), 0)
    assert level == pytest.approx(-6.02, abs=0.05)
    assert cycles == pytest.approx(0.1 + 0.12, abs=1e-4)
