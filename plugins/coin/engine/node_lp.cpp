#include "node_lp.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cstddef>

#include "stop_events.hpp"

namespace normpack::coin {
namespace {

// Each is in nanoseconds, roughly.
std::uint64_t solve_work(const ScaledModel& model) {
  return 8000 + (80 * (model.costs.size() + model.row_lower.size())) +
         (10 * model.term_columns.size());
}

std::uint64_t iteration_work(const ScaledModel& model) {
  return 1500 + (10 * model.row_lower.size()) + (3 * model.term_columns.size());
}

std::unique_ptr<ClpSimplex> simplex_without_rows(const ScaledModel& model, const Box& box,
                                                 const Stop& stop, QuietMessages& messages) {
  auto simplex = std::make_unique<ClpSimplex>();
  simplex->passInMessageHandler(&messages);
  simplex->scaling(0);  // the model is scaled already
  const std::vector<CoinBigIndex> no_terms(model.costs.size() + 1);
  simplex->loadProblem(model.column_count(), 0, no_terms.data(), nullptr, nullptr, box.lower.data(),
                       box.upper.data(), model.costs.data(), nullptr, nullptr);
  const StopEvents events(stop);
  simplex->passInEventHandler(&events);
  return simplex;
}

}  // namespace

NodeLp::NodeLp(const LinearModel& model, const Stop& stop)
    : model_(model, stop),
      box_(model_.box),
      stop_(stop),
      certificate_(model_),
      first_added_row_(model_.row_count()) {}

NodeLp::~NodeLp() = default;

void NodeLp::set_range(int column, double lower, double upper) {
  if (box_.lower[column] == lower && box_.upper[column] == upper) return;
  box_.lower[column] = lower;
  box_.upper[column] = upper;
  if (simplex_) simplex_->setColumnBounds(column, lower, upper);
}

void NodeLp::add_rows(std::span<const LinearModel::Row> rows) {
  for (const LinearModel::Row& row : rows) model_.add_row(row);
  last_used_.resize(last_used_.size() + rows.size(), solves_);
}

void NodeLp::load_new_rows() {
  if (!simplex_) simplex_ = simplex_without_rows(model_, box_, stop_, messages_);
  const int first = simplex_->numberRows();
  if (first == model_.row_count()) return;
  const int first_term = model_.row_starts[first];
  std::vector<CoinBigIndex> starts(model_.row_starts.begin() + first, model_.row_starts.end());
  for (CoinBigIndex& start : starts) start -= first_term;
  simplex_->addRows(model_.row_count() - first, &model_.row_lower[first], &model_.row_upper[first],
                    starts.data(), model_.term_columns.data() + first_term,
                    model_.term_coefficients.data() + first_term);
  has_same_rows_ = false;
}

void NodeLp::drop_idle_rows() {
  if (!simplex_ || last_used_.size() <= most_added_rows_) return;
  load_new_rows();
  std::vector<std::uint64_t> times = last_used_;
  const auto middle = times.begin() + (std::ssize(times) / 2);
  std::ranges::nth_element(times, middle);

  std::vector<int> idle;
  std::vector<std::uint64_t> kept;
  for (int row = first_added_row_; row < model_.row_count(); ++row) {
    const std::uint64_t time = last_used_[row - first_added_row_];
    if (time < *middle && simplex_->getRowStatus(row) == ClpSimplex::basic) {
      idle.push_back(row);
    } else {
      kept.push_back(time);
    }
  }
  last_used_ = std::move(kept);
  most_added_rows_ = std::max(usual_added_rows, last_used_.size() * 3 / 2);
  simplex_->deleteRows(static_cast<int>(idle.size()), idle.data());
  model_.remove_rows(idle);
  has_same_rows_ = false;
}

NodeLp::Solved NodeLp::solve() {
  ++solves_;
  work_ += solve_work(model_);
  if (model_.term_columns.empty()) return solve_without_terms();
  load_new_rows();
  Solved solved = run_simplex();
  if (!solved.has_point && solved.bound > -LinearModel::infinity && !stop_.requested()) {
    simplex_->allSlackBasis(true);
    has_same_rows_ = false;
    solved = run_simplex();
  }
  return solved;
}

NodeLp::Solved NodeLp::run_simplex() {
  if (stop_.requested()) return {.bound = bound_without_rows()};
  constexpr int keep_work_areas = 1;
  constexpr int reuse_factorisation = 2;
  constexpr int reuse_work_areas = 4;
  // A method that cycles leaves the node to branching.
  simplex_->setMaximumIterations(1000 + (20 * (model_.row_count() + model_.column_count())));
  simplex_->dual(0,
                 keep_work_areas | (has_same_rows_ ? reuse_factorisation | reuse_work_areas : 0));
  has_same_rows_ = true;
  work_ += static_cast<std::uint64_t>(simplex_->numberIterations()) * iteration_work(model_);
  if (simplex_->isProvenPrimalInfeasible() && is_refuted()) {
    return {.bound = -LinearModel::infinity};
  }

  const std::span duals(simplex_->getRowPrice(), model_.row_lower.size());
  for (std::size_t added = 0; added < last_used_.size(); ++added) {
    if (duals[first_added_row_ + added] != 0) last_used_[added] = solves_;
  }
  point_.assign(simplex_->getColSolution(), simplex_->getColSolution() + model_.column_count());
  return {.bound = certificate_.bound(box_, duals), .has_point = simplex_->isProvenOptimal()};
}

bool NodeLp::is_refuted() {
  const double* ray = simplex_->internalRay();
  return (ray != nullptr && certificate_.refutes(box_, {ray, model_.row_lower.size()})) ||
         certificate_.has_impossible_row(box_);
}

// CLP does not take a matrix with no terms.
NodeLp::Solved NodeLp::solve_without_terms() {
  if (certificate_.has_impossible_row(box_)) return {.bound = -LinearModel::infinity};
  point_.resize(model_.costs.size());
  for (int column = 0; column < model_.column_count(); ++column) {
    point_[column] = model_.costs[column] > 0 ? box_.lower[column] : box_.upper[column];
  }
  return {.bound = bound_without_rows(), .has_point = true};
}

}  // namespace normpack::coin
