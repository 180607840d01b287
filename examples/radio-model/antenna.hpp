#pragma once

#include <vector>

#include "interpolator.hpp"
#include "stream.hpp"

namespace model {

// Sums what the air's radios sent, as it arrives at one receiver's ticks and carrier.
class Antenna {
 public:
  // Short enough that within it the sample clocks keep their ratio.
  static constexpr int MAX_SAMPLES = 512;

  // The samples that are asked for.
  struct Span {
    SampleClock clock;
    double carrierHz;
    int64_t firstTick;
    int count;
  };

  explicit Antenna(const Radio &itsRadio) : radio(itsRadio), options(radio.options) {}

  // Gives false if the air no longer holds all that was sent then.
  bool hear(const Span &span, Complex *out) {
    const Seconds from = span.clock.when(span.firstTick);
    const Seconds to = span.clock.when(span.firstTick + span.count);
    const Seconds echoDelay = options.echoDb ? options.echoSamples / span.clock.rate : 0;
    std::fill_n(out, span.count, Complex());
    if (!findBursts(span, from - echoDelay, to)) return false;
    for (const Heard &heard : bursts) {
      if (heard.burst.radio == radio.id) continue;
      add(heard, span, from, to, -options.lossDb, out);
      if (options.echoDb) {
        add(heard, span, from - echoDelay, to - echoDelay, *options.echoDb - options.lossDb, out);
      }
    }
    for (const Heard &heard : bursts) {
      if (heard.burst.radio == radio.id) deafen(heard, span, out);
    }
    for (const Heard &heard : bursts) {
      if (heard.burst.radio == radio.id && options.leakDb) {
        add(heard, span, from, to, *options.leakDb, out);
      }
    }
    std::atomic_thread_fence(std::memory_order_acquire);
    return std::all_of(bursts.begin(), bursts.end(), [](const Heard &heard) {
      return heard.number >= heard.track->oldestBurst() &&
             heard.oldestSample >= heard.track->samplesWritten - Track::SAMPLES;
    });
  }

 private:
  static constexpr int REACH = Interpolator::REACH;

  struct Heard {
    Track *track;
    int64_t number;
    Burst burst;
    int64_t length;
    int64_t oldestSample;

    // Where among its samples it is at a time.
    Seconds position(Seconds time) const { return burst.clock.position(time) - burst.firstTick; }
  };

  const Radio &radio;
  const Options &options;
  const Interpolator &interpolator = sharedInterpolator();
  std::vector<Heard> bursts;
  std::vector<Complex> sent;

  static const Interpolator &sharedInterpolator() {
    static const Interpolator shared;
    return shared;
  }

  bool findBursts(const Span &span, Seconds from, Seconds to) {
    bursts.clear();
    for (int index = 0; index < Air::TRACKS; index++) {
      Track &track = radio.air.track(index);
      for (int64_t number = track.burstsWritten - 1; number >= 0; number--) {
        Heard heard{&track, number, track.entry(number).burst, track.entry(number).length, 0};
        std::atomic_thread_fence(std::memory_order_acquire);
        if (number < track.oldestBurst()) return false;
        if (heard.length == 0 || heard.position(to) < -REACH) continue;
        const int64_t first = std::llround(heard.position(from)) - REACH;
        if (first >= heard.length) break;
        heard.oldestSample = heard.burst.firstSample + std::max<int64_t>(0, first);
        if (std::abs(heard.burst.carrierHz - span.carrierHz) < span.clock.rate / 2) {
          bursts.push_back(heard);
        }
      }
    }
    return true;
  }

  void add(const Heard &heard, const Span &span, Seconds from, Seconds to, double pathDb,
           Complex *out) {
    const Burst &burst = heard.burst;
    const Seconds start = heard.position(from);
    const auto step = static_cast<double>((heard.position(to) - start) / span.count);
    const int64_t whole = std::llround(std::floor(start));
    const auto fraction = static_cast<double>(start - whole);
    load(heard, whole - (REACH - 1),
         static_cast<size_t>(step * span.count) + Interpolator::TAPS + 1);

    const auto cycles = [&](Seconds time) {
      return (burst.carrierHz - span.carrierHz) * time +
             burst.carrierHz * burst.clock.crystal.error(time) -
             span.carrierHz * span.clock.crystal.error(time);
    };
    const auto radians = [](Seconds turns) {
      return 2 * M_PI * static_cast<double>(turns - std::floor(turns));
    };
    const Seconds phase = cycles(from);
    const Seconds advance = cycles(to) - phase;
    if (std::abs(advance) >= span.count / 2.0L) return;
    // A drifting crystal bends the phase, so a parabola goes through its start, middle and end.
    const Seconds sag = advance / 2 - (cycles((from + to) / 2) - phase);
    const Seconds square = 4 * sag / span.count / span.count;
    const auto bend = std::polar(1.0, radians(2 * square));
    auto turn = std::polar(1.0, radians((advance - 4 * sag) / span.count + square));
    auto carrier = std::polar(amplitude(burst.gainDb + pathDb) / FULL_SCALE, radians(phase));
    for (int n = 0; n < span.count; n++) {
      out[n] += interpolator.at(sent.data(), fraction + n * step) * Complex(carrier);
      carrier *= turn;
      turn *= bend;
    }
  }

  // Copies some of a burst's samples, with silence before and after it.
  void load(const Heard &heard, int64_t first, size_t count) {
    sent.assign(count, Complex());
    const int64_t end = std::min(heard.length, first + static_cast<int64_t>(count));
    for (int64_t n = std::max<int64_t>(0, first); n < end; n++) {
      const Sample sample = heard.track->sample(heard.burst.firstSample + n);
      sent[static_cast<size_t>(n - first)] = Complex(sample.i, sample.q);
    }
  }

  static void deafen(const Heard &own, const Span &span, Complex *out) {
    const auto index = [&](int64_t sample) {
      const double ratio = span.clock.rate / own.burst.clock.rate;
      const int64_t tick = std::llround(static_cast<double>(own.burst.firstTick + sample) * ratio);
      return std::clamp<int64_t>(tick - span.firstTick, 0, span.count);
    };
    std::fill(out + index(0), out + index(own.length), Complex());
  }
};

}  // namespace model
