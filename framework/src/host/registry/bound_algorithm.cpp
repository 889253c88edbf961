#include "host/registry/bound_algorithm.hpp"

#include <boost/container_hash/hash.hpp>
#include <utility>
#include <vector>

#include "model/problem_extension.hpp"
#include "normpack/errors.hpp"
#include "normpack/objective.hpp"
#include "normpack/rule.hpp"
#include "normpack/run.hpp"
#include "normpack/view.hpp"
#include "parallel/worker.hpp"

namespace normpack::host {
namespace {

// The same for a problem and its copies. It keeps the parts alive, so no other gets their address.
struct ProblemIdentity {
  explicit ProblemIdentity(const Problem& problem)
      : parts{problem.system, problem.fleet, problem.reward},
        numbers(boost::hash_value(problem.sizes)) {
    for (const Budget& budget : problem.budgets) {
      if (!is_limited(budget)) continue;  // a run does not show it
      parts.emplace_back(budget.norm);
      boost::hash_combine(numbers, budget.limit);
    }
    for (const NamedRule& rule : rules_of(problem)) {
      parts.emplace_back(rule.rule);
      parts.emplace_back(rule.stated);
    }
    parts.emplace_back(model::extension_of(problem).objective);
  }
  bool operator==(const ProblemIdentity&) const = default;

  std::vector<std::shared_ptr<const void>> parts;
  std::size_t numbers;
};

class BoundAlgorithm final : public Algorithm, public parallel::RunsInParallel {
 public:
  BoundAlgorithm(const Problem& problem, std::shared_ptr<const Algorithm> inner)
      : identity_(problem), inner_(std::move(inner)) {}

  [[nodiscard]] std::optional<Factor> factor() const override { return inner_->factor(); }
  [[nodiscard]] std::optional<Factor> violation() const override { return inner_->violation(); }

  [[nodiscard]] bool offers(std::string_view /*runs_in_parallel*/) const override {
    return inner_->capability<parallel::RunsInParallel>() != nullptr;
  }

  void solve(Run& run) const override {
    require_own(run.problem());
    inner_->solve(run);
  }
  void solve_as(parallel::Worker& worker) const override {
    require_own(worker.run().problem());
    inner_->capability<parallel::RunsInParallel>()->solve_as(worker);
  }

 private:
  void require_own(const Problem& problem) const {
    if (ProblemIdentity(problem) == identity_) return;
    throw RunError("the problem has changed since its algorithm was made; make that again");
  }

  [[nodiscard]] const Component* stands_in_for() const override { return inner_.get(); }

  ProblemIdentity identity_;
  std::shared_ptr<const Algorithm> inner_;
};

class Server final : public Algorithm,
                     public ServesViews,
                     public ServesRules,
                     public ServesObjective {
 public:
  Server(model::Accepted accepted, std::shared_ptr<const Algorithm> inner)
      : accepted_(accepted), inner_(std::move(inner)) {}

  [[nodiscard]] bool offers(std::string_view name) const override {
    if (name == ServesViews::capability_name) {
      return accepted_.views || inner_->capability<ServesViews>() != nullptr;
    }
    if (name == ServesObjective::capability_name) {
      return accepted_.objective || inner_->capability<ServesObjective>() != nullptr;
    }
    return accepted_.rules || inner_->capability<ServesRules>() != nullptr;
  }
  [[nodiscard]] std::optional<Factor> factor() const override { return inner_->factor(); }
  [[nodiscard]] std::optional<Factor> violation() const override { return inner_->violation(); }
  void solve(Run& run) const override { inner_->solve(run); }

 private:
  [[nodiscard]] const Component* stands_in_for() const override { return inner_.get(); }

  model::Accepted accepted_;
  std::shared_ptr<const Algorithm> inner_;
};

}  // namespace

std::shared_ptr<Algorithm> serving(model::Accepted accepted, std::shared_ptr<Algorithm> algorithm) {
  return std::make_shared<Server>(accepted, std::move(algorithm));
}

std::shared_ptr<Algorithm> bound_to(const Problem& problem,
                                    std::shared_ptr<const Algorithm> algorithm) {
  return std::make_shared<BoundAlgorithm>(problem, std::move(algorithm));
}

}  // namespace normpack::host
