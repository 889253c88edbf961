#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace normpack::paper {

using Choices = std::span<const std::size_t>;

// One part of a guess: a row of integers, each tried from the highest down.
struct Stage {
  std::size_t length = 0;
  // The highest value, up to `most`, that may follow these choices.
  std::function<std::optional<std::size_t>(Choices, std::size_t most)> highest;
  // Asked after each choice. False prunes all rows that begin this way. May be empty.
  std::function<bool(Choices)> is_viable = {};
  // Takes a whole row. The stages that it pushes are searched before the next row.
  std::function<void(Choices)> finish;
};

// A depth-first search through stages that can pause after any choice.
class GuessTree {
 public:
  void push(Stage stage);
  void clear() { frames_.clear(); }
  [[nodiscard]] bool empty() const { return frames_.empty(); }

  // Makes or undoes one choice, and returns about how much work that was. It must not be empty.
  std::uint64_t step();

  // For a tree of one stage. Gives up the lower values of the earliest choice that has any, and
  // returns the choices up to that one.
  [[nodiscard]] std::optional<std::vector<std::size_t>> give_rows();
  // Searches only the rows that another tree has given up.
  void take_rows(Stage stage, std::vector<std::size_t> given);

 private:
  struct Frame {
    Stage stage;
    std::vector<std::size_t> chosen = {};
    bool goes_deeper = true;
    std::size_t pinned = 0;  // the choices whose lower values are another tree's
  };
  std::deque<Frame> frames_;  // a running stage must stay in place while it pushes another
};

}  // namespace normpack::paper
