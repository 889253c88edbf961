#include "paper/search/guess_tree.hpp"

#include <limits>
#include <utility>

namespace normpack::paper {

void GuessTree::push(Stage stage) { frames_.push_back({.stage = std::move(stage)}); }

std::uint64_t GuessTree::step() {
  Frame& frame = frames_.back();
  const std::uint64_t work = 100 + (4 * frame.chosen.size());
  std::size_t most = std::numeric_limits<std::size_t>::max();
  if (std::exchange(frame.goes_deeper, false)) {
    if (frame.chosen.size() == frame.stage.length) {
      frame.stage.finish(frame.chosen);
      return work;
    }
  } else {
    while (!frame.chosen.empty() && frame.chosen.back() == 0) frame.chosen.pop_back();
    if (frame.chosen.size() <= frame.pinned) {
      frames_.pop_back();
      return work;
    }
    most = frame.chosen.back() - 1;
    frame.chosen.pop_back();
  }
  if (const std::optional<std::size_t> value = frame.stage.highest(frame.chosen, most)) {
    frame.chosen.push_back(*value);
    frame.goes_deeper = !frame.stage.is_viable || frame.stage.is_viable(frame.chosen);
  }
  return work;
}

std::optional<std::vector<std::size_t>> GuessTree::give_rows() {
  if (frames_.size() != 1) return std::nullopt;
  Frame& frame = frames_.front();
  for (std::size_t place = frame.pinned; place < frame.chosen.size(); ++place) {
    if (frame.chosen[place] == 0) continue;
    frame.pinned = place + 1;
    std::vector<std::size_t> given = frame.chosen;
    given.resize(frame.pinned);
    return given;
  }
  return std::nullopt;
}

void GuessTree::take_rows(Stage stage, std::vector<std::size_t> given) {
  const std::size_t pinned = given.size() - 1;
  frames_.clear();
  frames_.push_back({.stage = std::move(stage),
                     .chosen = std::move(given),
                     .goes_deeper = false,
                     .pinned = pinned});
}

}  // namespace normpack::paper
