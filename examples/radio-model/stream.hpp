#pragma once

#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Time.hpp>
#include <condition_variable>
#include <mutex>

#include "air.hpp"
#include "options.hpp"

namespace model {

// The settings of one side that may change while it streams.
struct Tuning {
  std::atomic<double> carrierHz{1e9};
  std::atomic<double> gainDb{0};
};

// What the two sides of a radio share.
struct Radio {
  const Options options;
  const uint64_t id;
  Air air{options.air};
};

// What sending and receiving have in common. Any thread may call, and none waits with the mutex.
class Stream {
 public:
  // CS16 has the converter's 12 bits at the top.
  static constexpr int CS16_STEP = 16;

  Stream(Radio &itsRadio, const Tuning &itsTuning, const std::string &format)
      : radio(itsRadio),
        options(radio.options),
        tuning(itsTuning),
        floats(format == SOAPY_SDR_CF32) {
    if (!floats && format != SOAPY_SDR_CS16) {
      throw std::invalid_argument("The model streams CF32 or CS16, not " + format + ".");
    }
  }

  virtual ~Stream() = default;

  void activate(const SampleClock &sampleClock) {
    const Lock lock(mutex);
    if (active) return;
    clock = sampleClock;
    active = true;
    start();
  }

  void deactivate() {
    const Lock lock(mutex);
    if (active.exchange(false)) stop();
    changed.notify_all();
  }

  bool isActive() const { return active; }

 protected:
  using Lock = std::unique_lock<std::mutex>;

  Radio &radio;
  const Options &options;
  const Tuning &tuning;
  const bool floats;
  std::mutex mutex;
  std::condition_variable changed;
  std::atomic<bool> active{false};
  SampleClock clock{};

  virtual void start() = 0;

  virtual void stop() {}

  // Waits for a time or a change, and gives false at once if the deadline has passed.
  bool await(Lock &lock, Seconds time, Seconds deadline) {
    const Seconds current = now();
    if (current >= deadline) return false;
    changed.wait_for(lock, Duration(std::min(time, deadline) - current));
    return true;
  }

  long long nanos(int64_t tick) const { return SoapySDR::ticksToTimeNs(tick, clock.rate); }
};

}  // namespace model
