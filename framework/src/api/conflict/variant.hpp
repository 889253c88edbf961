#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "normpack/rule.hpp"

namespace normpack::api {

struct Member {
  enum class Kind : std::uint8_t { budget, rule, open, system, floor };

  Kind kind = Kind::budget;
  Index number = 0;  // of the budget or the rule

  bool operator==(const Member&) const = default;
};

// The least of a rule that can be given up: one part of a row, or one machine that it keeps open.
struct RulePart {
  static constexpr Index kept_open = std::numeric_limits<Index>::max();

  Index rule = 0;
  Index row = 0;   // or `kept_open`
  Index part = 0;  // or the machine

  auto operator<=>(const RulePart&) const = default;
};

// A problem's constraints, with some dropped or eased. All keep their numbers, so a dropped budget
// has no limit, and a dropped row no range. The problem must outlive it.
struct Variant {
  explicit Variant(const Problem& source);

  // Those that still constrain.
  [[nodiscard]] std::vector<Member> members() const;
  // Empty if there are too many to try.
  [[nodiscard]] std::vector<RulePart> parts_of(Index rule) const;
  [[nodiscard]] std::string name_of(Member member) const;
  // Empty only for the single row of a rule.
  [[nodiscard]] std::string name_of(RulePart part) const;

  [[nodiscard]] Variant without(Member member) const;
  // These take parts of one rule. Easing moves each limit outwards by `slack`.
  [[nodiscard]] Variant without(std::span<const RulePart> parts) const;
  [[nodiscard]] Variant eased(std::span<const RulePart> parts, double slack) const;
  // For a budget, `open` or the floor.
  [[nodiscard]] Variant eased(Member member, double slack) const;

  // Gives its constraints to a copy of the problem, in which every solution is as good as any.
  void install_in(Problem& copy) const;

  const Problem* problem;
  std::vector<Budget> budgets;
  std::vector<NamedRule> rules;  // with only their rows
  std::size_t most_used;
  bool has_systems;
  std::optional<double> floor;  // on a reward that is not additive
};

}  // namespace normpack::api
