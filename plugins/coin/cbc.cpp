// CBC's branch and bound, driven through CbcModel: CbcMain has global state and takes SIGINT.
// Preprocessing and cut generators stay off, as they neither hear a stop nor bound their errors.

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcModel.hpp>
#include <CbcTree.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSolve.hpp>
#include <CoinError.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>

#include "normpack/errors.hpp"
#include "normpack/oracles/milp_solver.hpp"
#include "scaled_model.hpp"
#include "solvers.hpp"

namespace normpack::coin {
namespace {

constexpr double no_cost = 1e50;  // CBC's own "none yet"

// What is known of one solve. Every copy that COIN-OR makes of its event handlers points here.
class Watch {
 public:
  Watch(const ScaledModel& model, const MilpOptions& options)
      : model_(&model),
        options_(&options),
        cutoff_(std::min(no_cost, model.cost_of(options.known_objective) + (2 * model.margin))) {}

  // Once true it stays true, and nothing more is believed: CBC takes an aborted LP as infeasible.
  bool stopped() {
    stopped_ = stopped_ || options_->stop.requested();
    return stopped_;
  }

  [[nodiscard]] double cutoff() const { return cutoff_; }

  // No open node costs less than this, and no node was closed below the cutoff.
  void record_bound(double least_open_cost) {
    if (stopped_) return;
    const double least = std::min(least_open_cost, cutoff_);
    const double bound =
        least >= no_cost ? -LinearModel::infinity : model_->objective_of(least - model_->margin);
    if (bound >= answer_.bound) return;
    answer_.bound = bound;
    if (options_->on_bound) options_->on_bound(bound);
  }

  void observe(CbcModel& search, CbcEventHandler::CbcEvent event) noexcept {
    try {
      if (!stopped()) follow(search, event);
    } catch (...) {  // CBC would leak its tree if a callback's exception passed through it
      failure_ = std::current_exception();
      stopped_ = true;
    }
  }

  MilpAnswer finish(bool reached_end) {
    if (failure_) std::rethrow_exception(failure_);
    if (reached_end) record_bound(no_cost);
    if (!stopped_) {
      answer_.outcome =
          reached_end ? MilpAnswer::Outcome::searched : MilpAnswer::Outcome::abandoned;
    }
    return answer_;
  }

 private:
  void follow(CbcModel& search, CbcEventHandler::CbcEvent event) {
    answer_.nodes = search.getNodeCount();
    // CBC guesses a step for the objective, within tolerances of its own.
    search.setCutoffIncrement(0);
    // Around these two events, CBC shows a point that it has not yet checked.
    if (event == CbcEventHandler::beforeSolution1 || event == CbcEventHandler::beforeSolution2) {
      return;
    }
    cutoff_ = std::min(cutoff_, search.getCutoff());
    if (search.bestSolution() != nullptr && search.getMinimizationObjValue() < best_cost_) {
      record_point(search);
    }
    if (event == CbcEventHandler::treeStatus) {
      record_bound(search.getBestPossibleObjValue());
      // The status reads the whole tree, so a large tree gets it less often.
      search.setPrintFrequency(1 + (search.tree()->size() / 16));
    }
  }

  void record_point(CbcModel& search) {
    best_cost_ = search.getMinimizationObjValue();
    const double wanted_gain = std::max(-model_->cost_of(options_->objective_step),
                                        options_->gap * std::abs(best_cost_) / (1 + options_->gap));
    cutoff_ =
        std::min(cutoff_, best_cost_ - std::max(tolerance, wanted_gain - (2 * model_->margin)));
    search.setCutoff(cutoff_);

    const auto& point =
        answer_.point.emplace(search.bestSolution(), search.bestSolution() + model_->costs.size());
    if (options_->on_point && !options_->on_point(point)) stopped_ = true;
  }

  const ScaledModel* model_;
  const MilpOptions* options_;
  double cutoff_;
  double best_cost_ = no_cost;
  bool stopped_ = false;
  std::exception_ptr failure_;
  MilpAnswer answer_;
};

class LpEvents final : public ClpEventHandler {
 public:
  explicit LpEvents(Watch& watch) : watch_(&watch) {}

  int event(Event event) override {
    constexpr int halt = 0;
    constexpr int go_on = -1;
    return event == endOfIteration && watch_->stopped() ? halt : go_on;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new LpEvents(*this); }

 private:
  Watch* watch_;
};

class SearchEvents final : public CbcEventHandler {
 public:
  explicit SearchEvents(Watch& watch) : watch_(&watch) {}

  CbcAction event(CbcEvent event) override {
    watch_->observe(*model_, event);
    if (!watch_->stopped()) return noAction;
    model_->sayEventHappened();
    return stop;
  }
  CbcAction event(CbcEvent /*event*/, void* /*data*/) override { return noAction; }
  [[nodiscard]] CbcEventHandler* clone() const override { return new SearchEvents(*this); }

 private:
  Watch* watch_;
};

void load(OsiClpSolverInterface& lp, const LinearModel& model, const ScaledModel& scaled) {
  lp.messageHandler()->setLogLevel(0);
  lp.getModelPtr()->setLogLevel(0);
  const CoinPackedMatrix matrix(false, static_cast<int>(scaled.costs.size()),
                                static_cast<int>(scaled.row_lower.size()), scaled.row_starts.back(),
                                scaled.term_coefficients.data(), scaled.term_columns.data(),
                                scaled.row_starts.data(), nullptr);
  lp.loadProblem(matrix, scaled.column_lower.data(), scaled.column_upper.data(),
                 scaled.costs.data(), scaled.row_lower.data(), scaled.row_upper.data());
  for (std::size_t column = 0; column < model.columns.size(); ++column) {
    if (model.columns[column].is_integer) lp.setInteger(static_cast<int>(column));
  }

  lp.setDblParam(OsiPrimalTolerance, tolerance);
  lp.setDblParam(OsiDualTolerance, tolerance);
  lp.setHintParam(OsiDoScale, false, OsiHintDo);  // the margin assumes the scaling done here
  lp.setHintParam(OsiDoPresolveInInitial, false, OsiHintDo);
  lp.setHintParam(OsiDoReducePrint, true, OsiHintDo);
  constexpr int interrupt_handling = 2;
  constexpr int off = 1;
  ClpSolve settings;
  settings.setSpecialOption(interrupt_handling, off);
  lp.setSolveOptions(settings);
}

// Returns whether the search reached its end.
bool branch_and_bound(const OsiClpSolverInterface& lp, Watch& watch) {
  CbcModel search(lp);
  search.setLogLevel(0);
  search.setPrintFrequency(1);
  search.setCutoff(watch.cutoff());
  search.setCutoffIncrement(0);
  search.setAllowableGap(0);
  search.setIntegerTolerance(1e-9);
  // CBC would check a point by a stricter LP, and on failure drop its node with all the feasible
  // points in it. The caller checks points instead.
  constexpr int no_check_by_lp = 4;
  search.setSpecialOptions(search.specialOptions() | no_check_by_lp);
  // Strong branching solves LP after LP between events, and trusts them when cut short.
  search.setNumberStrong(0);
  search.setNumberBeforeTrust(0);

  CbcRounding rounding(search);
  search.addHeuristic(&rounding);
  const SearchEvents events(watch);
  search.passInEventHandler(&events);
  search.branchAndBound();
  watch.observe(search, CbcEventHandler::endSearch);
  return search.status() == 0;
}

class Cbc final : public MilpSolver {
 public:
  [[nodiscard]] MilpAnswer solve(const LinearModel& model,
                                 const MilpOptions& options) const override {
    const ScaledModel scaled(model);
    Watch watch(scaled, options);
    watch.record_bound(scaled.least_cost);
    if (watch.stopped()) return watch.finish(false);
    try {
      OsiClpSolverInterface lp;
      load(lp, model, scaled);
      const LpEvents events(watch);
      lp.getModelPtr()->passInEventHandler(&events);
      lp.resolve();
      if (watch.stopped() || !lp.isProvenOptimal()) {
        return watch.finish(lp.isProvenPrimalInfeasible());
      }
      watch.record_bound(lp.getObjValue());
      return watch.finish(branch_and_bound(lp, watch));
    } catch (const CoinError& error) {
      throw RunError("CBC failed in " + error.methodName() + ": " + error.message());
    }
  }
};

}  // namespace

void add_cbc(Registry& registry) {
  registry.add<MilpSolver>(
      {.name = "cbc",
       .help = "COIN-OR's branch and bound over the CLP simplex solver.",
       .guarantee = "exact, to a margin of at most about 2e-7 that its bound includes"},
      [](const Arguments&) { return std::make_shared<Cbc>(); });
}

}  // namespace normpack::coin
