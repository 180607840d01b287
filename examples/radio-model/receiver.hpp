#pragma once

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

#include <random>

#include "antenna.hpp"

namespace model {

// The receiving side. Samples are computed when they are read, from what was sent at their time.
class Receiver final : public Stream {
 public:
  using Stream::Stream;

  int read(void *samples, size_t room, int &flags, long long &timeNs, Seconds deadline) {
    Lock lock(mutex);
    for (;;) {
      const int64_t arrived = active ? arrivedTick() : tick;
      if (!active || arrived <= tick) {
        const Seconds due = active ? clock.when(bufferEnd()) + latency() : deadline;
        if (!await(lock, due, deadline)) return SOAPY_SDR_TIMEOUT;
        continue;
      }
      const auto count = static_cast<int>(std::min(room, static_cast<size_t>(bufferEnd() - tick)));
      if (arrived - tick > options.rxBuffers * options.bufferSamples) {
        tick = arrived;
      } else if (overflowIsDue()) {
        tick = bufferEnd();
      } else if (!compute(samples, count)) {
        tick = arrivedTick();
      } else {
        if (options.timestamps) {
          flags = SOAPY_SDR_HAS_TIME;
          timeNs = nanos(tick);
        }
        tick += count;
        return count;
      }
      if (options.reports) return SOAPY_SDR_OVERFLOW;
    }
  }

 private:
  Antenna antenna{radio};
  std::mt19937_64 random{options.seed ? static_cast<uint64_t>(*options.seed) : radio.id};
  int64_t firstTick = 0;
  int64_t tick = 0;  // That of the next sample to hand over.
  Seconds nextOverflow = 0;

  void start() override {
    tick = firstTick = clock.nextTick(now());
    nextOverflow = clock.when(tick) + options.overflowSeconds;
  }

  // By then every sender has written, or has missed, all the samples that the interpolator needs.
  Seconds latency() const { return 200e-6 + Interpolator::TAPS / clock.rate; }

  int64_t bufferStart(int64_t of) const { return of - (of - firstTick) % options.bufferSamples; }

  int64_t bufferEnd() const { return bufferStart(tick) + options.bufferSamples; }

  int64_t arrivedTick() const {
    return bufferStart(std::max(firstTick, clock.nextTick(now() - latency())));
  }

  bool overflowIsDue() {
    if (tick != bufferStart(tick) || clock.when(tick) < nextOverflow) return false;
    nextOverflow = std::max(nextOverflow + options.overflowSeconds, clock.when(bufferEnd() + 1));
    return true;
  }

  bool compute(void *samples, int count) {
    const auto gain = static_cast<float>(amplitude(tuning.gainDb));
    const auto deviation = static_cast<float>(amplitude(options.noiseDb));
    const auto dc = static_cast<float>(options.dc);
    const Complex qAxis(
        std::polar(amplitude(options.iqGainDb), options.iqPhaseDegrees * M_PI / 180));
    std::array<Complex, Antenna::MAX_SAMPLES> heard;
    for (int done = 0; done < count; done += Antenna::MAX_SAMPLES) {
      const int size = std::min(count - done, Antenna::MAX_SAMPLES);
      if (!antenna.hear({clock, tuning.carrierHz, tick + done, size}, heard.data())) return false;
      for (int n = 0; n < size; n++) {
        const Complex value = gain * (heard[static_cast<size_t>(n)] + deviation * noise());
        const int at = 2 * (done + n);
        put(samples, at + options.swapIq, value.real() + dc);
        put(samples, at + !options.swapIq, (value * qAxis).imag());
      }
    }
    return true;
  }

  // Gaussian, of power 1, by Box and Muller. It is much cheaper than std::normal_distribution.
  Complex noise() {
    const uint64_t bits = random();
    const float uniform = static_cast<float>((bits >> 24) + 1) * 0x1p-40f;
    const float turns = static_cast<float>(bits & 0xffffff) * 0x1p-24f;
    return std::polar(std::sqrt(-std::log(uniform)), 2 * static_cast<float>(M_PI) * turns);
  }

  void put(void *samples, int index, float value) const {
    const int16_t level = quantize(value);
    if (floats) {
      static_cast<float *>(samples)[index] = level / FULL_SCALE;
    } else {
      static_cast<int16_t *>(samples)[index] = static_cast<int16_t>(level * CS16_STEP);
    }
  }
};

}  // namespace model
