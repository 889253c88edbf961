#pragma once

#include <optional>
#include <span>
#include <vector>

#include "auto/general/ordered_norm.hpp"
#include "presolve/rules/domains.hpp"

namespace normpack::automatic {

// A branch: at least, or at most, `count` choices have a size of the level or more.
struct CountLimit {
  Index profile = 0;
  Index level = 0;
  Index count = 0;
  bool is_floor = false;

  bool operator==(const CountLimit&) const = default;
  void serialize(auto& archive) { archive(profile, level, count, is_floor); }
};

// A cost for each choice, and a constant.
struct LinearCosts {
  // The two branches that halve the error.
  [[nodiscard]] CountLimit floor() const { return {split.profile, split.level, split.count, true}; }
  [[nodiscard]] CountLimit ceiling() const {
    return {split.profile, split.level, split.count - 1, false};
  }

  std::vector<double> costs;  // by item; infinite if it is excluded
  double constant = 0;
  double error = 0;  // the most by which they may undercharge
  CountLimit split = {};
};

// Ordered norms on the choices' own sizes, as linear costs. It is the formula of a CountProfile,
// with a level for each distinct size and a cost in place of a row:
//
//   norm = sum over the levels l of (size_l - size_(l-1)) W(N_l),
//
// where N_l counts the chosen sizes from level l on, and the concave W is replaced by its chord on
// a range for N_l. For Top-k with a threshold between a and b, a size pays nothing up to a, k / n
// of what it has from there to b, and all above b.
class ChordCosts {
 public:
  // None unless each term that weighs something has that form. Jobs must have listed options.
  [[nodiscard]] static std::optional<ChordCosts> of(const model::Model& model,
                                                    const presolve::Domains& domains,
                                                    std::span<const model::ObjectiveTerm> terms);

  // They undercharge each solution within the limits that costs at most the cutoff. None if there
  // is no such solution.
  [[nodiscard]] std::optional<LinearCosts> under(std::span<const CountLimit> limits,
                                                 double cutoff) const;
  // With the thresholds of these items, times `scale`. They undercharge nothing.
  [[nodiscard]] LinearCosts around(std::span<const Index> items, double scale) const;
  [[nodiscard]] double value(std::span<const Index> items) const;

  // By item. If there is one vector, every cost rises with them.
  [[nodiscard]] std::vector<double> ranks() const;
  [[nodiscard]] bool is_linear() const { return profiles_.empty(); }
  [[nodiscard]] bool has_one_vector() const { return vector_count_ <= 1; }
  // Whether a solution costs the highest rank of its items.
  [[nodiscard]] bool is_bottleneck() const;
  // About the nanoseconds of `under`.
  [[nodiscard]] std::uint64_t work() const;

 private:
  struct Profile {
    std::span<const double> sizes;     // by item
    OrderedNorm norm;                  // with no tail
    std::vector<double> totals = {};   // W
    std::vector<double> heights = {};  // by level, rising from 0
    std::vector<Index> levels = {};    // by item
    std::vector<Index> fewest = {};    // by level: the range of its count in any solution
    std::vector<Index> most = {};
  };

  static void find_levels(Profile& profile, const presolve::Domains& domains);
  [[nodiscard]] bool add_chords(Index number, std::span<const CountLimit> limits, double cutoff,
                                LinearCosts& linear) const;

  std::vector<double> linear_;  // by item; infinite if it is not live
  std::vector<Profile> profiles_;
  std::size_t vector_count_ = 0;
};

}  // namespace normpack::automatic
