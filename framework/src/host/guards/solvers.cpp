#include <algorithm>
#include <functional>

#include "host/guards/kinds.hpp"
#include "normpack/algorithm.hpp"
#include "normpack/oracles/lp_solver.hpp"
#include "normpack/oracles/metered_milp.hpp"

namespace normpack::host {
namespace {

bool are_finite(std::span<const double> numbers, std::size_t count) {
  return numbers.size() == count &&
         std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); });
}

// The run verifies its solutions.
struct AlgorithmGuard final : Guard<Algorithm> {
  using Guard::Guard;

  [[nodiscard]] std::optional<Factor> factor() const override {
    return checked(watch([&] { return inner->factor(); }));
  }
  [[nodiscard]] std::optional<Factor> violation() const override {
    return checked(watch([&] { return inner->violation(); }));
  }
  void solve(Run& run) const override {
    watch([&] { inner->solve(run); });
  }

  [[nodiscard]] std::optional<Factor> checked(const std::optional<Factor>& declared) const {
    return declared ? std::optional(checked_factor(*declared, watch)) : std::nullopt;
  }
};

struct MilpGuard final : Guard<MilpSolver, MeteredMilp> {
  using Guard::Guard;

  [[nodiscard]] MilpAnswer solve(const LinearModel& model,
                                 const MilpOptions& options) const override {
    return checked(model, options,
                   [&](const MilpOptions& watched) { return inner->solve(model, watched); });
  }
  [[nodiscard]] MilpAnswer solve_metered(const LinearModel& model, const MilpOptions& options,
                                         const Meter& meter) const override {
    return checked(model, options, [&](const MilpOptions& watched) {
      return as<MeteredMilp>().solve_metered(model, watched, meter);
    });
  }

  [[nodiscard]] MilpAnswer checked(
      const LinearModel& model, const MilpOptions& options,
      const std::function<MilpAnswer(const MilpOptions&)>& search) const {
    const auto require_point = [&](std::span<const double> point) {
      watch.require(are_finite(point, model.columns.size()),
                    "gave a point that is not a finite number for each column");
    };
    const auto require_bound = [&](double bound) {
      watch.require(!std::isnan(bound), "gave NaN as its bound");
    };
    MilpOptions watched = options;
    if (options.on_point) {
      watched.on_point = [&](std::span<const double> point) {
        require_point(point);
        return options.on_point(point);
      };
    }
    if (options.on_bound) {
      watched.on_bound = [&](double bound) {
        require_bound(bound);
        options.on_bound(bound);
      };
    }
    if (options.review) {
      watched.review = [&](std::span<const double> point, double bound) {
        require_point(point);
        require_bound(bound);
        return options.review(point, bound);
      };
    }
    MilpAnswer answer = watch([&] { return search(watched); });
    if (answer.point) require_point(*answer.point);
    require_bound(answer.bound);
    return answer;
  }
};

class ProgramGuard final : public LinearProgram {
 public:
  ProgramGuard(std::unique_ptr<LinearProgram> inner, Watch watch)
      : inner_(std::move(inner)), watch_(std::move(watch)) {
    watch_.require(inner_ != nullptr, "gave no program");
  }
  ProgramGuard(const ProgramGuard&) = delete;
  ProgramGuard& operator=(const ProgramGuard&) = delete;
  ~ProgramGuard() override { watch_.release(inner_); }

  Index add_row(Bounds bounds, std::span<const Entry> columns) override {
    watch_.require(watch_([&] { return inner_->add_row(bounds, columns); }) == rows_,
                   "did not number its rows from 0 as they were added");
    return rows_++;
  }
  Index add_column(double objective, Bounds bounds, std::span<const Entry> rows) override {
    watch_.require(watch_([&] { return inner_->add_column(objective, bounds, rows); }) == columns_,
                   "did not number its columns from 0 as they were added");
    return columns_++;
  }
  void set_row_bounds(Index row, Bounds bounds) override {
    watch_([&] { inner_->set_row_bounds(row, bounds); });
  }
  void set_column_bounds(Index column, Bounds bounds) override {
    watch_([&] { inner_->set_column_bounds(column, bounds); });
  }
  void set_objective(Index column, double objective) override {
    watch_([&] { inner_->set_objective(column, objective); });
  }

  [[nodiscard]] LpAnswer solve(const Stop& stop) override {
    LpAnswer answer = watch_([&] { return inner_->solve(stop); });
    watch_.require(answer.outcome != LpAnswer::Outcome::optimal ||
                       (std::isfinite(answer.objective) && are_finite(answer.values, columns_) &&
                        are_finite(answer.duals, rows_)),
                   "gave an optimum that is not a finite number for each row and column");
    return answer;
  }

 private:
  std::unique_ptr<LinearProgram> inner_;
  Watch watch_;
  Index rows_ = 0;
  Index columns_ = 0;
};

struct LpGuard final : Guard<LpSolver> {
  using Guard::Guard;

  [[nodiscard]] std::unique_ptr<LinearProgram> new_program() const override {
    return std::make_unique<ProgramGuard>(watch([&] { return inner->new_program(); }), watch);
  }
};

}  // namespace

std::shared_ptr<Component> guard_solver(std::string_view kind,
                                        const std::shared_ptr<Component>& solver,
                                        const Watch& watch) {
  using std::static_pointer_cast;
  if (kind == Algorithm::kind) {
    return std::make_shared<AlgorithmGuard>(static_pointer_cast<Algorithm>(solver), watch);
  }
  if (kind == MilpSolver::kind) {
    return std::make_shared<MilpGuard>(static_pointer_cast<MilpSolver>(solver), watch);
  }
  if (kind == LpSolver::kind) {
    return std::make_shared<LpGuard>(static_pointer_cast<LpSolver>(solver), watch);
  }
  return nullptr;
}

}  // namespace normpack::host
