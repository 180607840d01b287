#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <string>
#include <system_error>
#include <thread>

#include "crystal.hpp"

namespace model {

// Full scale of the 12-bit converters.
constexpr float FULL_SCALE = 2048;

struct Sample {
  int16_t i, q;
};

inline int16_t quantize(float value) {
  const float level = value * FULL_SCALE;
  // In this order a NaN is clipped too.
  return static_cast<int16_t>(std::lrint(std::min(FULL_SCALE - 1, std::max(-FULL_SCALE, level))));
}

// Samples that a radio plays without a gap or a change of setting.
struct Burst {
  uint64_t radio;
  SampleClock clock;
  double carrierHz;
  double gainDb;
  int64_t firstTick;
  int64_t firstSample;  // Counts all the samples that its track has held.
};

// What one radio has sent lately, and is about to send. It has one writer, who never waits for a
// reader: a reader checks afterwards that what it read had not been overwritten.
struct Track {
  static constexpr int64_t SAMPLES = 1 << 21;
  static constexpr int64_t BURSTS = 1 << 13;

  struct Entry {
    Burst burst;
    std::atomic<int64_t> length;
  };

  std::atomic<int64_t> samplesWritten;
  std::atomic<int64_t> burstsWritten;
  Entry entries[BURSTS];
  Sample samples[SAMPLES];

  Entry &entry(int64_t number) { return entries[number & (BURSTS - 1)]; }

  Sample &sample(int64_t number) { return samples[number & (SAMPLES - 1)]; }

  // The oldest burst that the writer cannot be overwriting.
  int64_t oldestBurst() const { return std::max<int64_t>(0, burstsWritten - BURSTS + 1); }

  void append(const Burst &burst, int64_t length) {
    Entry &next = entry(burstsWritten);
    next.burst = burst;
    next.length = length;
    burstsWritten++;
  }

  // Takes back whatever has not been played yet.
  void silence() {
    const Seconds time = now();
    for (int64_t number = burstsWritten - 1; number >= oldestBurst(); number--) {
      auto &[burst, length] = entry(number);
      const int64_t played = burst.clock.nextTick(time) - burst.firstTick;
      length = std::clamp<int64_t>(played, 0, length);
      if (length > 0) break;
    }
  }
};

static_assert(std::atomic<int64_t>::is_always_lock_free, "Processes share these counters.");

// A file that radios map. A lock on byte N claims track N, and the kernel frees it when its owner
// dies. Nobody waits for a lock.
class Air {
 public:
  static constexpr int TRACKS = 8;

  explicit Air(const std::string &name) : path(pathOf(name)) {
    try {
      join();
    } catch (...) {
      if (file >= 0) close(file);
      throw;
    }
    for (int number = 0; number < TRACKS; number++) {
      if (lock(number, F_WRLCK)) release(number);
    }
  }

  Air(const Air &) = delete;
  Air &operator=(const Air &) = delete;

  ~Air() {
    munmap(tracks, BYTES);
    // Of two that leave together, the second to let go finds itself alone.
    lock(MEMBERS, F_UNLCK);
    if (lock(MEMBERS, F_WRLCK) && linked()) unlink(path.c_str());
    close(file);
  }

  Track &track(int number) const { return tracks[number]; }

  int claim() {
    for (int number = 0; number < TRACKS; number++) {
      if (!lock(number, F_WRLCK)) continue;
      // A full disk is then an error here, and not a SIGBUS later.
      if (const int error = posix_fallocate(file, number * TRACK_BYTES, TRACK_BYTES)) {
        lock(number, F_UNLCK);
        fail(error);
      }
      track(number).silence();
      return number;
    }
    throw std::runtime_error(std::to_string(TRACKS) + " radios already send on " + path + ".");
  }

  void release(int number) {
    track(number).silence();
    lock(number, F_UNLCK);
  }

 private:
  static constexpr off_t TRACK_BYTES = sizeof(Track);
  static constexpr off_t BYTES = TRACKS * TRACK_BYTES;
  // Every radio holds a shared lock on this byte, so that the last one can delete the file.
  static constexpr int MEMBERS = TRACKS;

  const std::string path;
  int file = -1;
  Track *tracks = nullptr;

  static std::string pathOf(const std::string &name) {
    if (name.empty() || name.find('/') != std::string::npos) {
      throw std::invalid_argument("The model's air must be a name with no '/', not '" + name +
                                  "'.");
    }
    return "/dev/shm/radio-model-" + std::to_string(geteuid()) + "-" + name;
  }

  void join() {
    for (int attempt = 0;; attempt++) {
      file = open(path.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
      if (file < 0) fail(errno);
      if (lock(MEMBERS, F_RDLCK) && linked()) break;
      // The last radio of an earlier run is deleting it.
      if (attempt == 1000) fail(EBUSY);
      close(file);
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    const struct stat found = status();
    if (found.st_uid != geteuid() || (found.st_mode & 077) != 0) fail(EPERM);
    if (found.st_size != 0 && found.st_size != BYTES) {
      throw std::runtime_error(path + " is not an air of this version of the model. Delete it.");
    }
    if (ftruncate(file, BYTES) != 0) fail(errno);
    void *memory = mmap(nullptr, BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (memory == MAP_FAILED) fail(errno);
    tracks = static_cast<Track *>(memory);
  }

  struct stat status() const {
    struct stat found {};
    fstat(file, &found);
    return found;
  }

  bool linked() const { return status().st_nlink > 0; }

  bool lock(int byte, short type) const {
    struct flock range {};
    range.l_type = type;
    range.l_start = byte;
    range.l_len = 1;
    return fcntl(file, F_OFD_SETLK, &range) == 0;
  }

  [[noreturn]] void fail(int error) const {
    throw std::system_error(error, std::generic_category(), "The model cannot use " + path);
  }
};

}  // namespace model
