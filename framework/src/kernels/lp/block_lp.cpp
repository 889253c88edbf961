#include "kernels/lp/block_lp.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::kernels {
namespace {

constexpr double last_bit = std::numeric_limits<double>::epsilon();

// A sum, rounded up.
class UpperSum {
 public:
  void add(double term) {
    sum_.add(term);
    magnitude_ += std::abs(term);
  }
  [[nodiscard]] double value() const { return sum_.value() + (4 * last_bit * magnitude_); }

 private:
  CompensatedSum sum_;
  double magnitude_ = 0;
};

bool has_one(std::span<const Fixing> fixings) {
  return std::ranges::count(fixings, Fixing::one) > 0;
}

}  // namespace

BlockLp BlockLp::of(const LinearModel& model, std::span<const Index> first_blocks) {
  BlockLp lp;
  for (const LinearModel::Column& column : model.columns) {
    lp.objective.push_back(column.objective * column.upper);
  }
  lp.blocks.assign(first_blocks.begin(), first_blocks.end());
  while (lp.blocks.back() < lp.column_count()) lp.blocks.push_back(lp.blocks.back() + 1);

  lp.starts.assign(lp.column_count() + 1, 0);
  for (const LinearModel::Row& row : model.rows) {
    for (const LinearModel::Term& term : row.terms) ++lp.starts[term.column + 1];
  }
  std::partial_sum(lp.starts.begin(), lp.starts.end(), lp.starts.begin());
  lp.rows.resize(lp.starts.back());
  lp.values.resize(lp.starts.back());
  std::vector<std::size_t> next = lp.starts;
  for (const LinearModel::Row& row : model.rows) {
    for (const auto& [column, coefficient] : row.terms) {
      lp.rows[next[column]] = static_cast<Index>(lp.limits.size());
      lp.values[next[column]++] = coefficient * model.columns[column].upper;
    }
    lp.limits.push_back(row.upper);
  }
  return lp;
}

void BlockLp::set(Index row, Index column, double value) {
  std::size_t place = starts[column];
  while (rows[place] != row) ++place;
  values[place] = value;
}

std::optional<BlockLp> BlockLp::restricted(std::span<const Fixing> fixings) const {
  BlockLp part;
  UpperSum earned;
  earned.add(offset);
  std::vector<UpperSum> left(limits.size());
  std::vector<double> relief(limits.size());  // the most that the free columns can take off a row
  for (std::size_t block = 0; block < block_count(); ++block) {
    for (Index j = blocks[block]; j < blocks[block + 1]; ++j) {
      if (fixings[j] == Fixing::one) {
        earned.add(objective[j]);
        for (std::size_t k = starts[j]; k < starts[j + 1]; ++k) left[rows[k]].add(-values[k]);
      }
      if (fixings[j] != Fixing::free) continue;
      for (std::size_t k = starts[j]; k < starts[j + 1]; ++k) {
        part.rows.push_back(rows[k]);
        part.values.push_back(values[k]);
        relief[rows[k]] -= std::min(0.0, values[k]);
      }
      part.starts.push_back(part.rows.size());
      part.objective.push_back(objective[j]);
    }
    if (part.blocks.back() < part.column_count()) {
      part.blocks.push_back(static_cast<Index>(part.column_count()));
      part.required.push_back(is_required(block));
    } else if (is_required(block) &&
               !has_one(fixings.subspan(blocks[block], blocks[block + 1] - blocks[block]))) {
      return std::nullopt;
    }
  }
  part.offset = earned.value();
  for (std::size_t row = 0; row < limits.size(); ++row) {
    left[row].add(limits[row]);
    part.limits.push_back(left[row].value());
    if (part.limits.back() + (relief[row] * (1 + 1e-9)) < 0) return std::nullopt;
  }
  return part;
}

double BlockLp::bound(std::span<const double> multipliers, std::vector<double>& reduced) const {
  UpperSum total;
  total.add(offset);
  for (std::size_t row = 0; row < limits.size(); ++row) total.add(multipliers[row] * limits[row]);
  reduced.resize(column_count());
  double error = 0;
  for (std::size_t block = 0; block < block_count(); ++block) {
    double best = is_required(block) ? -HUGE_VAL : 0;
    double worst_error = 0;
    for (Index j = blocks[block]; j < blocks[block + 1]; ++j) {
      double gain = objective[j];
      double magnitude = std::abs(gain);
      for (std::size_t k = starts[j]; k < starts[j + 1]; ++k) {
        const double charge = multipliers[rows[k]] * values[k];
        gain -= charge;
        magnitude += std::abs(charge);
      }
      if (!std::isfinite(magnitude)) return std::numeric_limits<double>::infinity();
      reduced[j] = gain;
      best = std::max(best, gain);
      const auto roundings = static_cast<double>(starts[j + 1] - starts[j] + 4);
      worst_error = std::max(worst_error, roundings * last_bit * magnitude);
    }
    total.add(best);
    error += worst_error;
  }
  const double found = total.value() + (3 * error);
  return std::isfinite(found) ? found : std::numeric_limits<double>::infinity();
}

}  // namespace normpack::kernels
