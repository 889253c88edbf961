#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "normpack/toolkit/groups.hpp"

namespace normpack::automatic {

// A column on one machine of its pool.
struct Assignment {
  Index column = absent_item;
  Index machine = 0;

  [[nodiscard]] bool exists() const { return column != absent_item; }
};

// A few choices that are taken back, and a few that are then made.
class Move {
 public:
  static constexpr std::size_t most_choices = 4;  // of either kind

  [[nodiscard]] static Move exchange(Assignment out, Assignment in) {
    Move move;
    if (out.exists()) move.remove(out);
    if (in.exists()) move.add(in);
    return move;
  }

  void remove(Assignment choice) { out_[out_count_++] = choice; }
  void add(Assignment choice) { in_[in_count_++] = choice; }

  [[nodiscard]] std::span<const Assignment> removed() const { return {out_.data(), out_count_}; }
  [[nodiscard]] std::span<const Assignment> added() const { return {in_.data(), in_count_}; }
  [[nodiscard]] Move reversed() const {
    Move back = *this;
    std::swap(back.out_, back.in_);
    std::swap(back.out_count_, back.in_count_);
    return back;
  }

 private:
  std::array<Assignment, most_choices> out_;
  std::array<Assignment, most_choices> in_;
  std::size_t out_count_ = 0;
  std::size_t in_count_ = 0;
};

}  // namespace normpack::automatic
