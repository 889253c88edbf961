#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <random>
#include <utility>
#include <vector>

namespace normpack::contracts {

using Draws = std::vector<std::size_t>;

// The source of all that varies in a case. It records its draws, so that a case of any kind can be
// shrunk by replaying fewer and lower ones. So a lower draw must mean a simpler case.
//
// Compilers order operands differently, so no expression draws twice.
class RandomSource {
 public:
  explicit RandomSource(std::uint64_t seed) : engine_(std::in_place, seed) {}
  // Replays these draws, and then draws zeros.
  explicit RandomSource(Draws script) : script_(std::move(script)) {}

  std::size_t below(std::size_t end);
  bool one_in(std::size_t chances) { return below(chances) == chances - 1; }
  double integer(std::size_t highest) { return static_cast<double>(below(highest + 1)); }
  // 0, 1, -1, 2, -2 and so on.
  double signed_integer(std::size_t highest);
  // A size or a reward. Those of one case are alike in scale, and their sums are exact.
  double amount();
  // Whether a list of this length goes on. Cutting an element's draws cuts just that element.
  bool extends(std::size_t length, std::size_t longest) {
    return below(length < longest ? longest + 2 : 1) != 0;
  }

  template <class Choice>
  Choice pick(std::initializer_list<Choice> choices) {
    return *(choices.begin() + below(choices.size()));
  }

  template <class Element>
  void shuffle(std::vector<Element>& list) {
    for (std::size_t i = 1; i < list.size(); ++i) std::swap(list[i], list[i - below(i + 1)]);
  }

  [[nodiscard]] const Draws& draws() const { return draws_; }

 private:
  std::optional<std::mt19937_64> engine_;
  Draws script_;
  Draws draws_;
  std::optional<std::size_t> scale_;
};

}  // namespace normpack::contracts
