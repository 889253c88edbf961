#pragma once

#include <cstddef>
#include <initializer_list>
#include <random>

namespace normpack::test {

// The standard fixes the engine's numbers but not the distributions', so those are not used.
// Compilers order operands differently, so no expression draws twice.
class RandomSource {
 public:
  explicit RandomSource(unsigned seed) : engine_(seed) {}

  std::size_t below(std::size_t end) { return engine_() % end; }
  double integer(std::size_t lowest, std::size_t highest) {
    return static_cast<double>(lowest + below(highest - lowest + 1));
  }
  double fraction() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
  bool one_in(std::size_t chances) { return below(chances) == 0; }
  double pick(std::initializer_list<double> choices) {
    return *(choices.begin() + below(choices.size()));
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace normpack::test
