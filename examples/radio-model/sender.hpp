#pragma once

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

#include <deque>

#include "stream.hpp"

namespace model {

// The sending side. No thread plays the samples: each is given its tick when it is written, and
// the clock then tells how full the queue is, and whether it has run dry.
class Sender final : public Stream {
 public:
  using Stream::Stream;

  ~Sender() override { radio.air.release(trackNumber); }

  int write(const void *samples, size_t offered, int flags, long long timeNs, Seconds deadline) {
    Lock lock(mutex);
    if (!active) return SOAPY_SDR_STREAM_ERROR;
    if (!options.timestamps) flags = 0;
    const int64_t room = options.bufferSamples - unplayable;
    const auto count = static_cast<int64_t>(std::min(offered, static_cast<size_t>(room)));
    if (count > 0) {
      stallIfDue();
      for (Seconds time; (time = std::max(stalledUntil, roomAt(count))) > now();) {
        if (!await(lock, time, deadline) || !active) return SOAPY_SDR_TIMEOUT;
      }
      store(samples, count);
      if (options.timestamps) {
        queueTimed(count, flags, timeNs);
      } else {
        queueWholeBuffer(count);
      }
    }
    if ((flags & SOAPY_SDR_END_BURST) && static_cast<size_t>(count) == offered) endBurst();
    changed.notify_all();
    // SoapyUHD calls an empty write a time-out, even one that has ended a burst.
    return count > 0 ? static_cast<int>(count) : SOAPY_SDR_TIMEOUT;
  }

  int status(int &flags, long long &timeNs, Seconds deadline) {
    if (!options.reports) return SOAPY_SDR_NOT_SUPPORTED;
    Lock lock(mutex);
    for (;;) {
      const int64_t tick = state == State::IDLE && events.empty() ? 0 : clock.nextTick(now());
      noticeUnderflow(tick);
      if (!events.empty() && events.front().tick <= tick) break;
      Seconds due = state == State::PLAYING ? clock.when(endTick) : deadline;
      if (!events.empty()) due = std::min(due, clock.when(events.front().tick));
      if (!await(lock, due, deadline)) return SOAPY_SDR_TIMEOUT;
    }
    const Event event = events.front();
    events.pop_front();
    if (options.timestamps) {
      flags = SOAPY_SDR_HAS_TIME | (event.code == BURST_ACK ? SOAPY_SDR_END_BURST : 0);
      timeNs = nanos(event.tick);
    }
    return event.code;
  }

  void unplug() {
    const Lock lock(mutex);
    track.silence();
  }

 private:
  static constexpr int BURST_ACK = 0;
  static constexpr size_t MAX_EVENTS = 1000;
  static constexpr Seconds STALL = 0.002L;

  enum class State { IDLE, PLAYING, DROPPING };

  struct Event {
    int code;
    int64_t tick;
  };

  const int trackNumber = radio.air.claim();
  Track &track = radio.air.track(trackNumber);
  State state = State::IDLE;
  std::deque<Event> events;
  int64_t firstBurst = 0;  // The first since activation.
  int64_t endTick = 0;     // The tick after the last sample in the queue.
  int64_t nextSample = 0;  // Where in the track the queue ends.
  int64_t unplayable = 0;  // Samples beyond that, which do not fill a buffer yet.
  Seconds nextStall = 0;
  Seconds stalledUntil = 0;

  void start() override {
    track.silence();
    state = State::IDLE;
    events.clear();
    firstBurst = track.burstsWritten;
    endTick = clock.nextTick(now());
    nextSample = track.samplesWritten;
    unplayable = 0;
    nextStall = now() + options.underflowSeconds;
    stalledUntil = 0;
  }

  void stop() override {
    // SoapyUHD does nothing here, so a USRP plays what it has queued.
    if (options.timestamps) return;
    track.silence();
    state = State::IDLE;
  }

  // An underflow on demand is a bus that takes nothing until the queue has run dry.
  void stallIfDue() {
    const Seconds time = now();
    if (time < nextStall) return;
    stalledUntil = std::max(time, clock.when(endTick)) + STALL;
    nextStall = std::max(nextStall + options.underflowSeconds, stalledUntil + STALL);
  }

  // When the queue can take this many samples. Without timestamps they need a whole buffer.
  Seconds roomAt(int64_t count) {
    const int64_t needed = options.timestamps ? count : options.bufferSamples;
    const int64_t mustPlay = nextSample + needed - options.txBuffers * options.bufferSamples;
    const int64_t newest = track.burstsWritten - 1;
    for (int64_t number = newest; number >= firstBurst; number--) {
      const Burst &burst = track.entry(number).burst;
      if (burst.firstSample < mustPlay) {
        return clock.when(burst.firstTick + mustPlay - burst.firstSample);
      }
      if (newest - number == Track::BURSTS / 4) return clock.when(burst.firstTick);
    }
    return 0;
  }

  void store(const void *samples, int64_t count) {
    const int64_t first = nextSample + unplayable;
    track.samplesWritten = first + count;
    const auto level = [&](int64_t index) {
      return quantize(floats ? static_cast<const float *>(samples)[index]
                             : static_cast<const int16_t *>(samples)[index] /
                                   (CS16_STEP * FULL_SCALE));
    };
    for (int64_t n = 0; n < count; n++) track.sample(first + n) = {level(2 * n), level(2 * n + 1)};
  }

  void queueTimed(int64_t count, int flags, long long timeNs) {
    const int64_t tick = clock.nextTick(now());
    noticeUnderflow(tick);
    const int64_t earliest = std::max(tick, endTick);
    const int64_t asked = SoapySDR::timeNsToTicks(timeNs, clock.rate);
    if (!(flags & SOAPY_SDR_HAS_TIME)) {
      if (state != State::DROPPING) play(earliest, count);
    } else if (asked >= earliest) {
      play(asked, count);
    } else {
      report(SOAPY_SDR_TIME_ERROR, earliest);
      state = State::DROPPING;
    }
  }

  void queueWholeBuffer(int64_t count) {
    const int64_t size = options.bufferSamples;
    unplayable = (unplayable + count) % size;
    if (unplayable > 0) return;
    const int64_t tick = clock.nextTick(now());
    noticeUnderflow(tick);
    int64_t gap = std::max<int64_t>(0, tick - endTick);
    // A HackRF, which reports, fills a gap with whole buffers of zeros.
    if (options.reports) gap = (gap + size - 1) / size * size;
    play(endTick + gap, size);
  }

  void play(int64_t tick, int64_t count) {
    const Burst burst{radio.id, clock, tuning.carrierHz, tuning.gainDb, tick, nextSample};
    auto &[last, length] = track.entry(track.burstsWritten - 1);
    if (track.burstsWritten > firstBurst && tick == endTick && last.carrierHz == burst.carrierHz &&
        last.gainDb == burst.gainDb) {
      length += count;
    } else {
      track.append(burst, count);
    }
    nextSample += count;
    endTick = tick + count;
    state = State::PLAYING;
  }

  void endBurst() {
    noticeUnderflow(clock.nextTick(now()));
    if (state == State::PLAYING) report(BURST_ACK, endTick);
    state = State::IDLE;
  }

  void noticeUnderflow(int64_t tick) {
    if (state != State::PLAYING || tick <= endTick) return;
    report(SOAPY_SDR_UNDERFLOW, endTick);
    state = State::IDLE;
  }

  void report(int code, int64_t tick) {
    if (events.size() == MAX_EVENTS) events.pop_front();
    events.push_back({code, tick});
  }
};

}  // namespace model
