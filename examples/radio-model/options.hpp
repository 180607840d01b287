#pragma once

#include <SoapySDR/Types.hpp>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <locale>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>

namespace model {

// Both queues together must fit an air's ring, with room to spare.
constexpr int64_t MAX_TX_QUEUE = 3 << 18;
constexpr int64_t MAX_RX_QUEUE = 1 << 20;

inline bool isSoapysOwn(const std::string &key) {
  return key == "driver" || key == "label" || key.rfind("remote", 0) == 0 ||
         key.rfind("soapy_", 0) == 0;
}

// Hands out each argument once, so that what is left over is a mistake.
class Arguments {
 public:
  explicit Arguments(SoapySDR::Kwargs given) : left(std::move(given)) {}

  std::string text(const std::string &key, const std::string &byDefault) {
    const auto entry = left.extract(key);
    return entry ? entry.mapped() : byDefault;
  }

  template <typename T>
  std::optional<T> number(const std::string &key, T min, T max) {
    const auto entry = left.extract(key);
    if (!entry) return std::nullopt;
    std::istringstream in(entry.mapped());
    in.imbue(std::locale::classic());
    T value{};
    if (in >> value && in.eof() && value >= min && value <= max) return value;
    std::ostringstream message;
    message << "The model's " << key << " must be a " << (std::is_integral_v<T> ? "whole " : "")
            << "number from " << min << " to " << max << ", not '" << entry.mapped() << "'.";
    throw std::invalid_argument(message.str());
  }

  double real(const std::string &key, double byDefault, double min, double max) {
    return number(key, min, max).value_or(byDefault);
  }

  int64_t count(const std::string &key, int64_t byDefault, int64_t min, int64_t max) {
    return number(key, min, max).value_or(std::min(byDefault, max));
  }

  bool flag(const std::string &key, bool byDefault) { return count(key, byDefault, 0, 1) == 1; }

  void refuseTheRest() const {
    for (const auto &[key, value] : left) {
      if (!isSoapysOwn(key))
        throw std::invalid_argument("The model has no argument '" + key + "'.");
    }
  }

 private:
  SoapySDR::Kwargs left;
};

// The device's arguments. README.md explains each.
struct Options {
  std::string serial, air, unplugFile;
  double ppm, driftPpm, warmUpSeconds;
  double lossDb, noiseDb;
  std::optional<double> leakDb, echoDb;
  std::optional<int64_t> seed;
  bool timestamps, reports, swapIq, unplugQuietly;
  int64_t bufferSamples, txBuffers, rxBuffers;
  double overflowSeconds, underflowSeconds, unplugSeconds;
  double dc, iqGainDb, iqPhaseDegrees, echoSamples;

  explicit Options(const SoapySDR::Kwargs &given) {
    Arguments args(given);
    serial = args.text("serial", "A");
    air = args.text("air", "default");
    ppm = args.real("ppm", 0, -1000, 1000);
    driftPpm = args.real("drift_ppm", 0, -1000, 1000);
    warmUpSeconds = args.real("warm_up_s", 60, 0.01, 1e6);
    lossDb = args.real("loss_db", 101, 0, 400);
    noiseDb = args.real("noise_db", -75, -400, 0);
    seed = args.number<int64_t>("seed", 0, INT64_MAX);
    timestamps = args.flag("timestamps", true);
    reports = args.flag("reports", true);
    bufferSamples = args.count("buffer", 2040, 16, MAX_TX_QUEUE / 3);
    txBuffers = args.count("buffers", timestamps ? 64 : 4, 2, MAX_TX_QUEUE / bufferSamples);
    rxBuffers = args.count("rx_buffers", 64, 2, MAX_RX_QUEUE / bufferSamples);
    overflowSeconds = args.real("overflow_every_s", HUGE_VAL, 0.01, 1e6);
    underflowSeconds = args.real("underflow_every_s", HUGE_VAL, 0.01, 1e6);
    unplugSeconds = args.real("unplug_after_s", HUGE_VAL, 0, 1e6);
    unplugFile = args.text("unplug_file", "");
    unplugQuietly = args.flag("unplug_quietly", false);
    swapIq = args.flag("swap_iq", false);
    dc = args.real("dc", 0, -1, 1);
    iqGainDb = args.real("iq_gain_db", 0, -20, 20);
    iqPhaseDegrees = args.real("iq_phase_deg", 0, -45, 45);
    echoDb = args.number("echo_db", -100.0, 0.0);
    echoSamples = args.real("echo_samples", 1, 0, 1000);
    leakDb = args.number("leak_db", -400.0, 0.0);
    args.refuseTheRest();
  }
};

inline double amplitude(double db) { return std::pow(10, db / 20); }

}  // namespace model
