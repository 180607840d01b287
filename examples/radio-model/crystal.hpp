#pragma once

#include <chrono>
#include <cmath>
#include <cstdint>

namespace model {

// A double could not place a sample within a thousandth once the machine had been up for months.
using Seconds = long double;
using Duration = std::chrono::duration<Seconds>;

// The true time, which all processes share.
inline Seconds now() {
  return Duration(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// A radio's one oscillator. Its carriers, its sample clocks and its timestamps all count it.
struct Crystal {
  Seconds poweredAt;
  Seconds epoch;  // What it read at poweredAt.
  double ppm;
  double driftPpm;
  double warmUpSeconds;

  // How far it has run ahead of the true time.
  double error(Seconds time) const {
    const double age = std::fmax(0, static_cast<double>(time - poweredAt));
    const double warm = age + warmUpSeconds * std::expm1(-age / warmUpSeconds);
    return 1e-6 * (ppm * age + driftPpm * warm);
  }

  Seconds read(Seconds time) const { return epoch + (time - poweredAt) + error(time); }

  // The true time at which it shows a reading. Each round gains a factor of 1e-6 * ppm.
  Seconds when(Seconds reading) const {
    const Seconds nominal = poweredAt + (reading - epoch);
    Seconds time = nominal;
    for (int round = 0; round < 5; round++) time = nominal - error(time);
    return time;
  }
};

// A tick is a sample's number since the crystal read 0.
struct SampleClock {
  Crystal crystal;
  double rate;

  Seconds position(Seconds time) const { return crystal.read(time) * rate; }

  int64_t nextTick(Seconds time) const { return std::llround(std::ceil(position(time))); }

  Seconds when(int64_t tick) const { return crystal.when(static_cast<Seconds>(tick) / rate); }
};

}  // namespace model
