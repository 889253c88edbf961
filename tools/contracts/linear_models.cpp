#include "contracts/linear_models.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "contracts/trial.hpp"

namespace normpack::contracts {
namespace {

constexpr double no_bound = LinearModel::infinity;

// The sum of coefficient x variable is at most the bound. The last variable is the objective.
struct Inequality {
  std::array<std::int64_t, most_continuous_columns + 1> coefficients = {};
  std::int64_t bound = 0;
  std::uint64_t sources = 0;  // a bit for each given inequality that went into it
};

Inequality cancelling(const Inequality& upper, const Inequality& lower, std::size_t variable) {
  const std::int64_t of_upper = -lower.coefficients[variable];
  const std::int64_t of_lower = upper.coefficients[variable];
  Inequality sum{.bound = (of_upper * upper.bound) + (of_lower * lower.bound),
                 .sources = upper.sources | lower.sources};
  for (std::size_t i = 0; i < sum.coefficients.size(); ++i) {
    sum.coefficients[i] = (of_upper * upper.coefficients[i]) + (of_lower * lower.coefficients[i]);
  }
  return sum;
}

// A step of Fourier and Motzkin's elimination. By Chernikov's rule, a sum of more sources than one
// above the number of steps is redundant.
std::vector<Inequality> without_variable(const std::vector<Inequality>& given,
                                         std::size_t variable) {
  std::vector<Inequality> left;
  for (const Inequality& upper : given) {
    if (upper.coefficients[variable] == 0) left.push_back(upper);
    if (upper.coefficients[variable] <= 0) continue;
    for (const Inequality& lower : given) {
      if (lower.coefficients[variable] < 0 &&
          std::cmp_less_equal(std::popcount(upper.sources | lower.sources), variable + 2)) {
        left.push_back(cancelling(upper, lower, variable));
      }
    }
  }
  return left;
}

// Tries each value of the integer columns, and eliminates the others.
class ExactSolver {
 public:
  explicit ExactSolver(const LinearModel& model)
      : model_(&model), fixed_(model.columns.size()), variable_of_(model.columns.size()) {
    for (std::size_t c = 0; c < fixed_.size(); ++c) {
      if (!model.columns[c].is_integer) variable_of_[c] = variables_++;
    }
  }

  double best_from(std::size_t first) {
    if (first == fixed_.size()) return best_of_the_rest();
    const LinearModel::Column& column = model_->columns[first];
    if (!column.is_integer) return best_from(first + 1);
    double best = -no_bound;
    for (auto value = std::llround(column.lower); value <= std::llround(column.upper); ++value) {
      fixed_[first] = value;
      best = std::max(best, best_from(first + 1));
    }
    return best;
  }

 private:
  // Adds sign x terms <= sign x bound.
  void add(std::span<const LinearModel::Term> terms, double bound, std::int64_t sign,
           std::vector<Inequality>& list) const {
    if (std::isinf(bound)) return;
    Inequality added{.bound = sign * std::llround(bound),
                     .sources = std::uint64_t{1} << list.size()};
    for (const auto& [column, coefficient] : terms) {
      const std::int64_t rounded = sign * std::llround(coefficient);
      if (model_->columns[column].is_integer) {
        added.bound -= rounded * fixed_[column];
      } else {
        added.coefficients[variable_of_[column]] = rounded;
      }
    }
    list.push_back(added);
  }

  [[nodiscard]] std::vector<Inequality> inequalities() const {
    std::vector<Inequality> list;
    std::vector<LinearModel::Term> objective;
    for (Index c = 0; c < fixed_.size(); ++c) {
      const LinearModel::Column& column = model_->columns[c];
      objective.push_back({c, column.objective});
      const LinearModel::Term itself{c, 1};
      add({&itself, 1}, column.lower, -1, list);
      add({&itself, 1}, column.upper, 1, list);
    }
    for (const LinearModel::Row& row : model_->rows) {
      add(row.terms, row.lower, -1, list);
      add(row.terms, row.upper, 1, list);
    }
    add(objective, 0, -1, list);
    list.back().coefficients.back() = 1;
    return list;
  }

  [[nodiscard]] double best_of_the_rest() const {
    std::vector<Inequality> list = inequalities();
    for (std::size_t i = 0; i < variables_; ++i) list = without_variable(list, i);
    double best = no_bound;
    for (const Inequality& left : list) {
      const auto times = static_cast<double>(left.coefficients.back());
      if (times > 0) best = std::min(best, static_cast<double>(left.bound) / times);
      if (times == 0 && left.bound < 0) return -no_bound;
    }
    return best;
  }

  const LinearModel* model_;
  std::vector<std::int64_t> fixed_;
  std::vector<std::size_t> variable_of_;
  std::size_t variables_ = 0;
};

bool lies_between(double value, double lower, double upper) {
  return value >= lower - solver_tolerance && value <= upper + solver_tolerance;
}

}  // namespace

double draw_coefficient(RandomSource& random) {
  return random.one_in(4) ? random.signed_integer(4) : random.integer(4);
}

LinearModel::Row draw_row_bounds(RandomSource& random) {
  const double bound = random.integer(10);
  if (!random.one_in(3)) return {.terms = {}, .upper = bound};
  const double lower = random.signed_integer(3);
  return {.terms = {}, .lower = lower, .upper = random.pick({no_bound, lower + bound, lower})};
}

LinearModel::Row draw_row(std::size_t column_count, RandomSource& random) {
  LinearModel::Row row = draw_row_bounds(random);
  for (Index column = 0; column < column_count; ++column) {
    const double coefficient = draw_coefficient(random);
    if (coefficient != 0) row.terms.push_back({column, coefficient});
  }
  return row;
}

double exact_optimum(const LinearModel& model) { return ExactSolver(model).best_from(0); }

double activity_of(const LinearModel::Row& row, std::span<const double> point) {
  double activity = 0;
  for (const auto& [column, coefficient] : row.terms) activity += coefficient * point[column];
  return activity;
}

double checked_objective(const LinearModel& model, std::span<const double> point) {
  constexpr std::string_view promise = "its point is feasible";
  if (point.size() != model.columns.size()) {
    breach(promise, "it is {}, and there are {} columns", shown(point), model.columns.size());
  }
  double objective = 0;
  for (std::size_t c = 0; c < point.size(); ++c) {
    const LinearModel::Column& column = model.columns[c];
    if (!std::isfinite(point[c]) || !lies_between(point[c], column.lower, column.upper)) {
      breach(promise, "in {}, x{} is out of its bounds", shown(point), c);
    }
    if (column.is_integer && std::abs(point[c] - std::round(point[c])) > solver_tolerance) {
      breach(promise, "in {}, x{} is not whole", shown(point), c);
    }
    objective += column.objective * point[c];
  }
  for (const LinearModel::Row& row : model.rows) {
    if (lies_between(activity_of(row, point), row.lower, row.upper)) continue;
    breach(promise, "{} breaks {}", shown(point), as_inequality(row));
  }
  return objective;
}

std::string as_inequality(const LinearModel::Row& row) {
  std::string sum;
  for (const auto& [column, coefficient] : row.terms) {
    if (!sum.empty()) sum += coefficient < 0 ? " - " : " + ";
    sum += fmt::format("{} x{}", shown(sum.empty() ? coefficient : std::abs(coefficient)), column);
  }
  return (std::isinf(row.lower) ? "" : shown(row.lower) + " <= ") + (sum.empty() ? "0" : sum) +
         (std::isinf(row.upper) ? "" : " <= " + shown(row.upper));
}

}  // namespace normpack::contracts
