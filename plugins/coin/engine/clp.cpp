// CLP's simplex methods, called directly: initialSolve would take SIGINT and forget the basis.

#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "normpack/errors.hpp"
#include "normpack/oracles/lp_solver.hpp"
#include "quiet_messages.hpp"
#include "solvers.hpp"
#include "stop_events.hpp"

namespace normpack::coin {
namespace {

using Bounds = LinearProgram::Bounds;
using Entries = std::span<const LinearProgram::Entry>;

double for_clp(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

// Rows or columns that wait to be added together, since CLP copies its arrays at each addition.
struct Batch {
  void add(Bounds bounds, Entries entries, Index index_count) {
    if (std::ranges::any_of(entries, [&](auto entry) { return entry.index >= index_count; })) {
      throw RunError("an entry of a linear program names a row or column that it does not have");
    }
    lower.push_back(for_clp(bounds.lower));
    upper.push_back(for_clp(bounds.upper));
    for (const auto& entry : entries) {
      indices.push_back(static_cast<int>(entry.index));
      coefficients.push_back(entry.coefficient);
    }
    starts.push_back(static_cast<CoinBigIndex>(indices.size()));
  }
  [[nodiscard]] int size() const { return static_cast<int>(lower.size()); }

  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<CoinBigIndex> starts = {0};
  std::vector<int> indices;
  std::vector<double> coefficients;
};

class ClpProgram final : public LinearProgram {
 public:
  ClpProgram() { simplex_.passInMessageHandler(&messages_); }

  Index add_row(Bounds bounds, Entries columns) override {
    flush_columns();
    new_rows_.add(bounds, columns, static_cast<Index>(objective_.size()));
    may_be_infeasible_ = true;
    return row_count_++;
  }

  Index add_column(double objective, Bounds bounds, Entries rows) override {
    flush_rows();
    new_columns_.add(bounds, rows, row_count_);
    objective_.push_back(objective);
    may_improve_ = true;
    return static_cast<Index>(objective_.size() - 1);
  }

  void set_row_bounds(Index row, Bounds bounds) override {
    if (row >= row_count_) throw RunError("a linear program has no such row");
    flush_rows();
    simplex_.setRowBounds(static_cast<int>(row), for_clp(bounds.lower), for_clp(bounds.upper));
    may_be_infeasible_ = true;
  }

  void set_column_bounds(Index column, Bounds bounds) override {
    if (column >= objective_.size()) throw RunError("a linear program has no such column");
    flush_columns();
    simplex_.setColumnBounds(static_cast<int>(column), for_clp(bounds.lower),
                             for_clp(bounds.upper));
    may_be_infeasible_ = true;
  }

  void set_objective(Index column, double objective) override {
    if (column >= objective_.size()) throw RunError("a linear program has no such column");
    objective_[column] = objective;
    may_improve_ = true;
  }

  LpAnswer solve(const Stop& stop) override {
    if (stop.requested()) return {};
    if (row_count_ == 0 && objective_.empty()) {  // CLP would crash
      return {.outcome = LpAnswer::Outcome::optimal, .values = {}, .duals = {}};
    }
    try {
      flush_rows();
      flush_columns();
      const int exponent = load_costs();
      const StopEvents events(stop);
      simplex_.passInEventHandler(&events);
      // The dual method suits a basis that has lost only its feasibility.
      if (may_be_infeasible_ && !may_improve_) {
        simplex_.dual();
      } else {
        simplex_.primal();
      }
      if (simplex_.isProvenPrimalInfeasible()) seek_feasibility_first();
      // Mends an optimum that holds only for the scaled matrix.
      if (simplex_.isProvenOptimal()) simplex_.cleanup(3);
      may_be_infeasible_ = may_improve_ = !simplex_.isProvenOptimal();
      return read_answer(exponent, stop);
    } catch (const CoinError& error) {
      throw RunError("CLP failed in " + error.methodName() + ": " + error.message());
    }
  }

 private:
  void flush_rows() {
    const Batch& rows = new_rows_;
    if (rows.size() == 0) return;
    simplex_.addRows(rows.size(), rows.lower.data(), rows.upper.data(), rows.starts.data(),
                     rows.indices.data(), rows.coefficients.data());
    new_rows_ = {};
  }

  void flush_columns() {
    const Batch& columns = new_columns_;
    if (columns.size() == 0) return;
    simplex_.addColumns(columns.size(), columns.lower.data(), columns.upper.data(), nullptr,
                        columns.starts.data(), columns.indices.data(), columns.coefficients.data());
    new_columns_ = {};
  }

  // CLP minimises cost = -objective x 2^exponent, where the largest is near 2^10: large beside the
  // dual tolerance, and small beside the price that CLP puts on infeasibility.
  int load_costs() {
    double largest = 0;
    for (const double value : objective_) largest = std::max(largest, std::abs(value));
    const int exponent = largest > 0 ? 10 - std::ilogb(largest) : 0;
    for (std::size_t column = 0; column < objective_.size(); ++column) {
      simplex_.setObjectiveCoefficient(static_cast<int>(column),
                                       -std::ldexp(objective_[column], exponent));
    }
    return exponent;
  }

  // CLP weighs cost against infeasibility, and may call an unbounded program infeasible.
  void seek_feasibility_first() {
    for (int column = 0; column < simplex_.numberColumns(); ++column) {
      simplex_.setObjectiveCoefficient(column, 0);
    }
    simplex_.primal();
    if (!simplex_.isProvenOptimal()) return;
    load_costs();
    simplex_.scaling(0);  // which inflates the cost of a column with no entries
    simplex_.primal();
  }

  // CLP may leave an idle column that is in no row at 0, between its bounds, which is not basic.
  void move_to_a_bound(int column, double& value) const {
    if (simplex_.getNumElements() > 0 && simplex_.matrix()->getVectorSize(column) > 0) return;
    for (const double bound : {simplex_.getColUpper()[column], simplex_.getColLower()[column]}) {
      if (std::abs(bound) < COIN_DBL_MAX) value = bound;
    }
  }

  [[nodiscard]] LpAnswer read_answer(int exponent, const Stop& stop) const {
    using enum LpAnswer::Outcome;
    LpAnswer answer;
    answer.outcome = stop.requested() ? stopped : abandoned;
    if (simplex_.isProvenPrimalInfeasible()) answer.outcome = infeasible;
    if (simplex_.isProvenDualInfeasible()) answer.outcome = unbounded;
    if (!simplex_.isProvenOptimal()) return answer;

    answer.outcome = optimal;
    answer.values.assign(simplex_.getColSolution(), simplex_.getColSolution() + objective_.size());
    for (std::size_t column = 0; column < objective_.size(); ++column) {
      if (objective_[column] == 0) move_to_a_bound(static_cast<int>(column), answer.values[column]);
      answer.objective += objective_[column] * answer.values[column];
    }
    answer.duals.assign(simplex_.getRowPrice(), simplex_.getRowPrice() + row_count_);
    for (double& dual : answer.duals) dual = -std::ldexp(dual, -exponent);
    return answer;
  }

  QuietMessages messages_;
  ClpSimplex simplex_;
  Batch new_rows_;  // at most one of the two batches holds anything
  Batch new_columns_;
  Index row_count_ = 0;
  std::vector<double> objective_;
  bool may_be_infeasible_ = false;  // said of the last basis
  bool may_improve_ = false;
};

}  // namespace

std::unique_ptr<LinearProgram> new_clp_program() { return std::make_unique<ClpProgram>(); }

}  // namespace normpack::coin
