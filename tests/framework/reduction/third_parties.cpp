#include "third_parties.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "normpack/oracles/balancer.hpp"
#include "normpack/run.hpp"

namespace normpack::test {
namespace {

std::vector<Solution> all_solutions(const Problem& problem, double violation) {
  std::vector<Solution> found(1);
  const std::size_t places = problem.fleet ? problem.fleet->machines.size() : 1;
  for (Index item = 0; item < problem.sizes.size(); ++item) {
    const std::size_t without_item = found.size();
    for (std::size_t next = 0; next < without_item * places; ++next) {
      Solution grown = found[next / places];
      grown.items.push_back(item);
      if (problem.fleet) grown.machines.push_back(static_cast<Index>(next % places));
      if (is_feasible(problem, grown, violation)) found.push_back(grown);
    }
  }
  return found;
}

class Grudging final : public Algorithm {
 public:
  explicit Grudging(const Arguments& arguments)
      : factor_{arguments.number("factor"), arguments.text("with_epsilon") == "yes"} {
    if (arguments.has("violation")) {
      violation_ = Factor{arguments.number("violation"), factor_.with_epsilon};
    }
  }

  [[nodiscard]] std::optional<Factor> factor() const override { return factor_; }
  [[nodiscard]] std::optional<Factor> violation() const override { return violation_; }

  void solve(Run& run) const override {
    const Problem& problem = run.problem();
    const double epsilon = run.options().epsilon;
    const double optimum = brute_force_optimum(problem);
    const auto rank = [&](const Solution& solution) {
      const double reward = problem.reward->value(solution.items);
      return std::pair(factor_.at(epsilon) * reward < optimum, reward);
    };
    run.offer(std::ranges::min(all_solutions(problem, factor_at(violation_, epsilon).value_or(1)),
                               {}, rank));
    run.tighten_bound(optimum);
  }

 private:
  Factor factor_;
  std::optional<Factor> violation_;
};

class Hesitant final : public Balancer {
 public:
  [[nodiscard]] Factor factor() const override { return sure_->factor(); }
  [[nodiscard]] Balancing balance(const BalanceQuery& query) const override {
    if (query.most_work > 100'000'000) return sure_->balance(query);
    return {.machines = std::vector<Index>(query.sizes.size()), .complete = false};
  }

 private:
  std::shared_ptr<const Balancer> sure_ = registry().make<Balancer>({});
};

class Forgetful final : public Balancer {
 public:
  [[nodiscard]] Factor factor() const override { return {.constant = 9}; }
  [[nodiscard]] Balancing balance(const BalanceQuery& /*query*/) const override { return {}; }
};

}  // namespace

Registry with_third_parties() {
  Registry all = registry();
  all.add<Algorithm>(
      {.name = "grudging",
       .help = "",
       .parameters = {Parameter::number("factor", ""),
                      Parameter::number("violation", "").optional(),
                      Parameter::choice("with_epsilon", {"yes", "no"}, "").by_default("no")},
       .scope = Scope::both},
      [](const Arguments& arguments) { return std::make_shared<Grudging>(arguments); });
  all.add<Balancer>({.name = "hesitant", .help = "", .priority = -1},
                    [](const Arguments&) { return std::make_shared<Hesitant>(); });
  all.add<Balancer>({.name = "forgetful", .help = ""},
                    [](const Arguments&) { return std::make_shared<Forgetful>(); });
  return all;
}

std::shared_ptr<Algorithm> make_with_third_parties(const Problem& problem,
                                                   const std::string& yaml) {
  static const Registry all = with_third_parties();
  return all.make<Algorithm>(parse_yaml(yaml), {.problem = &problem});
}

Result solve_with_third_parties(const Problem& problem, const std::string& yaml, double epsilon) {
  return solve(problem, *make_with_third_parties(problem, yaml),
               {.time_limit = 1e9, .gap = 0, .epsilon = epsilon});
}

}  // namespace normpack::test
