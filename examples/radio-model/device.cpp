// A SoapySDR driver for radios that exist only as a model. This file holds their settings.

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <memory>

#include "receiver.hpp"
#include "sender.hpp"

namespace model {
namespace {

using Names = std::vector<std::string>;
using SoapySDR::Kwargs;
using SoapySDR::Range;
using SoapySDR::RangeList;

const Range FREQUENCIES(70e6, 6e9, 40e6 / (1 << 24));
const Range RATES(25e3, 20e6, 1);
const Range BANDWIDTHS(200e3, 56e6);
const Range TX_GAINS(0, 89.75, 0.25);
const Range RX_GAINS(0, 76, 1);

// As real drivers do, without a word.
double nearest(const Range &range, double value) {
  if (range.step() > 0) value = std::round(value / range.step()) * range.step();
  return std::fmin(range.maximum(), std::fmax(range.minimum(), value));
}

const std::string &oneOf(const Names &names, const std::string &name, const std::string &what) {
  if (std::find(names.begin(), names.end(), name) != names.end()) return name;
  throw std::invalid_argument("The model has no " + what + " '" + name + "'.");
}

uint64_t randomId() {
  std::random_device source;
  return std::uniform_int_distribution<uint64_t>()(source);
}

bool exists(const std::string &file) { return !file.empty() && access(file.c_str(), F_OK) == 0; }

class Device final : public SoapySDR::Device {
 public:
  explicit Device(const Kwargs &args) : radio{Options(args), randomId()} {}

  std::string getDriverKey() const override { return "model"; }
  std::string getHardwareKey() const override { return "Model"; }
  Kwargs getHardwareInfo() const override { return {{"serial", options.serial}}; }
  size_t getNumChannels(int) const override { return 1; }
  bool getFullDuplex(int, size_t) const override { return true; }

  Names listAntennas(int direction, size_t) const override {
    return direction == SOAPY_SDR_TX ? Names{"TX/RX"} : Names{"TX/RX", "RX2"};
  }
  void setAntenna(int direction, size_t channel, const std::string &name) override {
    side(direction, channel).antenna = oneOf(listAntennas(direction, channel), name, "antenna");
  }
  std::string getAntenna(int direction, size_t channel) const override {
    return side(direction, channel).antenna;
  }

  Names listGains(int, size_t) const override { return {"PGA"}; }
  Range getGainRange(int direction, size_t) const override {
    return direction == SOAPY_SDR_TX ? TX_GAINS : RX_GAINS;
  }
  Range getGainRange(int direction, size_t channel, const std::string &) const override {
    return getGainRange(direction, channel);
  }
  void setGain(int direction, size_t channel, double db) override {
    side(direction, channel).tuning.gainDb = nearest(getGainRange(direction, channel), db);
  }
  void setGain(int direction, size_t channel, const std::string &, double db) override {
    setGain(direction, channel, db);
  }
  double getGain(int direction, size_t channel) const override {
    return side(direction, channel).tuning.gainDb;
  }
  double getGain(int direction, size_t channel, const std::string &) const override {
    return getGain(direction, channel);
  }

  Names listFrequencies(int, size_t) const override { return {"RF"}; }
  RangeList getFrequencyRange(int, size_t) const override { return {FREQUENCIES}; }
  RangeList getFrequencyRange(int, size_t, const std::string &) const override {
    return {FREQUENCIES};
  }
  void setFrequency(int direction, size_t channel, double hz, const Kwargs &) override {
    side(direction, channel).tuning.carrierHz = nearest(FREQUENCIES, hz);
  }
  void setFrequency(int direction, size_t channel, const std::string &, double hz,
                    const Kwargs &args) override {
    setFrequency(direction, channel, hz, args);
  }
  double getFrequency(int direction, size_t channel) const override {
    return side(direction, channel).tuning.carrierHz;
  }
  double getFrequency(int direction, size_t channel, const std::string &) const override {
    return getFrequency(direction, channel);
  }

  RangeList getSampleRateRange(int, size_t) const override { return {RATES}; }
  void setSampleRate(int direction, size_t channel, double rate) override {
    if (nearest(RATES, rate) == getSampleRate(direction, channel)) return;
    requireIdle(direction, "sample rate");
    side(direction, channel).rate = nearest(RATES, rate);
  }
  double getSampleRate(int direction, size_t channel) const override {
    return side(direction, channel).rate;
  }

  RangeList getBandwidthRange(int, size_t) const override { return {BANDWIDTHS}; }
  void setBandwidth(int direction, size_t channel, double hz) override {
    side(direction, channel).bandwidthHz = nearest(BANDWIDTHS, hz);
  }
  double getBandwidth(int direction, size_t channel) const override {
    return side(direction, channel).bandwidthHz;
  }

  Names listClockSources() const override { return {"internal", "external"}; }
  void setClockSource(const std::string &source) override {
    if (source == clockSource) return;
    for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX}) requireIdle(direction, "clock source");
    clockSource = oneOf(listClockSources(), source, "clock source");
    crystal.ppm = source == "internal" ? options.ppm : 0;
    crystal.driftPpm = source == "internal" ? options.driftPpm : 0;
  }
  std::string getClockSource() const override { return clockSource; }

  bool hasHardwareTime(const std::string &what) const override {
    return options.timestamps && what.empty();
  }
  long long getHardwareTime(const std::string &) const override {
    if (!options.timestamps) return 0;
    if (unplugged() && !options.unplugQuietly) throw std::runtime_error("The model is unplugged.");
    return std::llround(crystal.read(now()) * 1e9L);
  }
  void setHardwareTime(long long timeNs, const std::string &) override {
    for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX}) requireIdle(direction, "time");
    crystal.epoch += timeNs / 1e9L - crystal.read(now());
  }

  Names getStreamFormats(int, size_t) const override { return {SOAPY_SDR_CS16, SOAPY_SDR_CF32}; }
  std::string getNativeStreamFormat(int, size_t, double &fullScale) const override {
    fullScale = FULL_SCALE * Stream::CS16_STEP;
    return SOAPY_SDR_CS16;
  }

  SoapySDR::Stream *setupStream(int direction, const std::string &format,
                                const std::vector<size_t> &channels, const Kwargs &) override {
    if (channels.size() > 1) throw std::invalid_argument("The model has one channel.");
    Side &chosen = side(direction, channels.empty() ? 0 : channels[0]);
    if (chosen.stream) throw std::runtime_error("The model's stream is already open.");
    if (direction == SOAPY_SDR_TX) {
      chosen.stream = std::make_unique<Sender>(radio, chosen.tuning, format);
    } else {
      chosen.stream = std::make_unique<Receiver>(radio, chosen.tuning, format);
    }
    return reinterpret_cast<SoapySDR::Stream *>(&chosen);
  }
  void closeStream(SoapySDR::Stream *handle) override { sideOf(handle).stream.reset(); }
  size_t getStreamMTU(SoapySDR::Stream *) const override {
    return static_cast<size_t>(options.bufferSamples);
  }

  int activateStream(SoapySDR::Stream *handle, int flags, long long, size_t count) override {
    if (flags != 0 || count != 0) return SOAPY_SDR_NOT_SUPPORTED;
    if (unplugged()) return SOAPY_SDR_STREAM_ERROR;
    unplugAt = std::min(unplugAt.load(), static_cast<double>(now()) + options.unplugSeconds);
    sideOf(handle).stream->activate({crystal, sideOf(handle).rate});
    return 0;
  }
  int deactivateStream(SoapySDR::Stream *handle, int flags, long long) override {
    if (flags != 0) return SOAPY_SDR_NOT_SUPPORTED;
    sideOf(handle).stream->deactivate();
    return 0;
  }

  int readStream(SoapySDR::Stream *handle, void *const *buffers, size_t count, int &flags,
                 long long &timeNs, long timeoutUs) override {
    auto *receiver = dynamic_cast<Receiver *>(sideOf(handle).stream.get());
    flags = 0;
    if (!receiver) return SOAPY_SDR_NOT_SUPPORTED;
    if (unplugged()) return failure(timeoutUs);
    return receiver->read(buffers[0], count, flags, timeNs, deadline(timeoutUs));
  }

  int writeStream(SoapySDR::Stream *handle, const void *const *buffers, size_t count, int &flags,
                  long long timeNs, long timeoutUs) override {
    auto *sender = dynamic_cast<Sender *>(sideOf(handle).stream.get());
    const int given = std::exchange(flags, 0);
    if (!sender) return SOAPY_SDR_NOT_SUPPORTED;
    if (unplugged()) {
      sender->unplug();
      return failure(timeoutUs);
    }
    return sender->write(count > 0 ? buffers[0] : nullptr, count, given, timeNs,
                         deadline(timeoutUs));
  }

  int readStreamStatus(SoapySDR::Stream *handle, size_t &channelMask, int &flags, long long &timeNs,
                       long timeoutUs) override {
    auto *sender = dynamic_cast<Sender *>(sideOf(handle).stream.get());
    channelMask = 1;
    flags = 0;
    if (!sender) return SOAPY_SDR_NOT_SUPPORTED;
    if (gone && options.reports) return timeOut(timeoutUs);
    return sender->status(flags, timeNs, deadline(timeoutUs));
  }

 private:
  struct Side {
    Tuning tuning;
    double rate = 1e6;
    double bandwidthHz = BANDWIDTHS.maximum();
    std::string antenna = "TX/RX";
    std::unique_ptr<Stream> stream;
  };

  Radio radio;
  const Options &options = radio.options;
  // Up to 1000 s, so that no two radios' times agree.
  Crystal crystal{now(), static_cast<Seconds>(radio.id % 1'000'000'000'000) / 1e9L, options.ppm,
                  options.driftPpm, options.warmUpSeconds};
  std::string clockSource = "internal";
  mutable std::array<Side, 2> sides;
  std::atomic<double> unplugAt{HUGE_VAL};
  mutable std::atomic<bool> gone{false};

  Side &side(int direction, size_t channel) const {
    if (channel != 0) throw std::out_of_range("The model has only channel 0.");
    return sides.at(static_cast<size_t>(direction));
  }

  static Side &sideOf(SoapySDR::Stream *handle) { return *reinterpret_cast<Side *>(handle); }

  static Seconds deadline(long timeoutUs) { return now() + timeoutUs / 1e6L; }

  static int timeOut(long timeoutUs) {
    std::this_thread::sleep_for(std::chrono::microseconds(timeoutUs));
    return SOAPY_SDR_TIMEOUT;
  }

  void requireIdle(int direction, const std::string &what) const {
    const auto &stream = side(direction, 0).stream;
    if (stream && stream->isActive()) {
      throw std::runtime_error("The model cannot change its " + what + " while it streams.");
    }
  }

  bool unplugged() const {
    if (now() >= unplugAt || exists(options.unplugFile)) gone = true;
    return gone;
  }

  int failure(long timeoutUs) const {
    return options.unplugQuietly ? timeOut(timeoutUs) : SOAPY_SDR_STREAM_ERROR;
  }
};

// SoapySDR opens a device once for each distinct result, so a result holds every argument.
SoapySDR::KwargsList find(const Kwargs &args) {
  const auto given = [&](const char *key) { return args.count(key) ? args.at(key) : ""; };
  if (exists(given("unplug_file"))) return {};
  const bool described = std::any_of(args.begin(), args.end(),
                                     [](const auto &arg) { return !isSoapysOwn(arg.first); });
  Names serials{"A", "B"};
  if (described) {
    const std::string serial = args.count("serial") ? given("serial") : "A";
    // Another driver's device is being looked for.
    if (given("driver") != "model" && given("serial") != "A" && given("serial") != "B") return {};
    serials = {serial};
  }
  SoapySDR::KwargsList found;
  for (const std::string &serial : serials) {
    Kwargs device{{"serial", serial}, {"label", "Model " + serial}};
    for (const auto &arg : args) {
      if (!isSoapysOwn(arg.first)) device.insert(arg);
    }
    found.push_back(device);
  }
  return found;
}

SoapySDR::Device *make(const Kwargs &args) {
  // SoapySDR calls this even if nothing was found.
  if (find(args).empty()) throw std::runtime_error("The model is unplugged.");
  return new Device(args);
}

const SoapySDR::Registry registry("model", find, make, SOAPY_SDR_ABI_VERSION);

}  // namespace
}  // namespace model
