#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstring>

namespace model {

using Complex = std::complex<float>;

// Finds a signal's value between its samples, by a sinc in a Kaiser window.
class Interpolator {
 public:
  static constexpr int TAPS = 16;
  // How many samples a value needs on either side.
  static constexpr int REACH = TAPS / 2;

  Interpolator() {
    for (size_t phase = 0; phase <= PHASES; phase++) {
      for (size_t tap = 0; tap < TAPS; tap++) {
        const double x =
            static_cast<double>(tap) - (REACH - 1) - static_cast<double>(phase) / PHASES;
        const double sinc = x == 0 ? 1 : std::sin(M_PI * x) / (M_PI * x);
        const double window = std::cyl_bessel_i(0, BETA * std::sqrt(1 - x * x / (REACH * REACH))) /
                              std::cyl_bessel_i(0, BETA);
        Pair &pair = taps[phase][tap / 2];
        pair[tap % 2 * 2] = pair[tap % 2 * 2 + 1] = static_cast<float>(sinc * window);
      }
    }
  }

  // The position counts from samples[REACH - 1], and is not negative.
  Complex at(const Complex *samples, double position) const {
    const auto whole = static_cast<int>(position);
    const auto phase = static_cast<int>((position - whole) * PHASES + 0.5);
    const Pair *weights = taps[static_cast<size_t>(phase)].data();
    Pair sum{};
#pragma GCC unroll 8
    for (int tap = 0; tap < TAPS; tap += 2) {
      Pair pair;
      std::memcpy(&pair, samples + whole + tap, sizeof pair);
      sum += pair * weights[tap / 2];
    }
    return {sum[0] + sum[2], sum[1] + sum[3]};
  }

 private:
  static constexpr size_t PHASES = 2048;
  static constexpr double BETA = 8;

  // Two complex samples in one register.
  using Pair = float __attribute__((vector_size(16)));

  std::array<std::array<Pair, TAPS / 2>, PHASES + 1> taps;
};

}  // namespace model
