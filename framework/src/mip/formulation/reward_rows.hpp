#pragma once

#include "mip/formulation/program.hpp"
#include "normpack/reward_shapes.hpp"

namespace normpack::mip {

// What a reward's terms gain over the fixed choices, as the objective. Largest amounts and caps are
// exact. A smooth curve lies under tangents, which may overrate a set but never underrate one.
class RewardRows {
 public:
  explicit RewardRows(Program& program);

  // For each curve that the point overrates, the tangent that is exact for its chosen items.
  [[nodiscard]] std::vector<LinearModel::Row> tangent_cuts(std::span<const Index> chosen,
                                                           std::span<const double> point) const;

 private:
  // A term on the free items. With a curve, its gain is at most its column times `highest`.
  struct Gain : RewardTerm {
    double base = 0;  // the total of the fixed amounts, or with no curve their largest
    Index column = 0;
    double highest = 0;

    [[nodiscard]] double at(double total) const {
      return curve->value(base + total) - (base > 0 ? curve->value(base) : 0);
    }
    [[nodiscard]] double slope(double total) const { return curve->slope(base + total); }
  };

  [[nodiscard]] std::vector<Gain> gains(const Program& program, const SumOfTerms& reward) const;
  void add_largest(Program& program, const Gain& gain) const;
  void add_curved(Program& program, Gain gain);
  [[nodiscard]] LinearModel::Row tangent(const Gain& gain, double total) const;

  std::vector<Index> column_of_;  // by item: the column that is 0 unless it is chosen
  std::vector<Gain> curved_;
};

// For a model's floor, in place of the objective: its terms as one row, if the reward has any.
void add_floor_rows(Program& program);
// If the solution falls short of the floor: the row that the gains over it must make up for that.
[[nodiscard]] std::optional<LinearModel::Row> floor_cut(const Program& program,
                                                        const Solution& chosen);

}  // namespace normpack::mip
