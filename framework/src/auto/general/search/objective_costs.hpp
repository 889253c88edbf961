#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "auto/general/columns.hpp"
#include "auto/general/guide.hpp"
#include "auto/general/search/move.hpp"

namespace normpack::automatic {

// An estimate of the objective that is a sum over entries, so that a move is priced in O(1) a term.
//
// Top_k(v) = min over t of k t + sum (v - t)+. On the choices' own sizes, the thresholds are fixed.
// Loads tie at the optimum, where that kink gives no direction, so they get the augmented
// Lagrangian: an entry pays a slope of clamp(y + (v - t) / mu, 0, 1), and `update` moves its
// multiplier y there.
class ObjectiveCosts {
 public:
  // Of no choices. Until the first update, loads pay by their squares.
  ObjectiveCosts(const Constraints& constraints, const Columns& columns);

  // Whether the estimate is the objective, since all terms are sums.
  [[nodiscard]] bool is_exact() const { return is_exact_; }
  [[nodiscard]] double estimate() const { return estimate_; }
  [[nodiscard]] double change(const Move& move);
  void apply(const Move& move);

  // These take all choices that are made.
  [[nodiscard]] double value(std::span<const Assignment> choices);
  // The thresholds of sizes become `scale` times the entries at their counts.
  void set_thresholds(std::span<const Assignment> choices, double scale);
  void take_multipliers(const Guide& guide);
  // A load's slope doubles over about `softness` times a job.
  void update(double softness);

  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Step : OrderedNorm::Step {
    double width = 1;                 // mu
    std::vector<double> multipliers;  // by entry
    std::vector<double> starts;       // by entry: t - mu y
  };
  struct Term {
    [[nodiscard]] double at(Index entry, double value) const;

    const TermCost* cost;
    double tail = 0;
    std::vector<Step> steps = {};                // for totals
    std::vector<ThresholdCost> thresholds = {};  // for sizes, by entry
  };
  struct Tracked {
    const NumberedVector* vector;
    std::size_t number = 0;  // among the constraints'
    std::vector<Term> terms = {};
    std::vector<double> totals = {};             // by entry, unless each choice is one
    std::vector<Index> users = {};               // over `used`, by item key and machine
    std::vector<std::vector<Index>> parts = {};  // their entries
    double held = 0;                             // the choices' sizes, as entries
  };

  void track(const NumberedVector& vector, std::size_t number);
  double shift(Tracked& tracked, Assignment choice, double sign);
  double shift(const Move& move);
  void update(const Tracked& tracked, Step& step, double softness);
  [[nodiscard]] static std::vector<double> entries(const Tracked& tracked, Index part);
  [[nodiscard]] std::vector<std::vector<double>> entries(const Tracked& tracked,
                                                         std::span<const Assignment> choices);

  const Columns* columns_;
  std::vector<Tracked> tracked_;
  std::vector<std::pair<double*, double>> earlier_totals_;  // of the move at hand
  std::vector<std::pair<Index*, Index>> earlier_users_;
  std::size_t choice_count_ = 0;
  double estimate_ = 0;
  bool is_exact_ = true;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
