#include "jobs.hpp"
#include "normpack/toolkit/choices.hpp"
#include "rules.hpp"

namespace normpack::rules {
namespace {

class Require final : public Rule {
 public:
  explicit Require(const Arguments& arguments)
      : jobs_(arguments.problem()), required_(matching_jobs(arguments)) {}

  [[nodiscard]] RuleRows rows() const override {
    RuleRows stated;
    for (const Index job : required_) {
      stated.rows.push_back({jobs_.name_of(job), {}, {1, 1}});
      jobs_.add_terms(job, 1, stated.rows.back());
    }
    return stated;
  }

  [[nodiscard]] std::vector<std::string> faults(const Solution& solution) const override {
    const std::vector<Index> machines = jobs_.machines_in(solution);
    std::vector<std::string> found;
    for (const Index job : required_) {
      if (machines[job] != Jobs::unserved) continue;
      found.push_back(jobs_.name_of(job) + " is not " + jobs_.verb());
    }
    return found;
  }

 private:
  Jobs jobs_;
  std::vector<Index> required_;
};

}  // namespace

void add_require(Registry& registry) {
  registry.add<Rule>(
      {.name = "require",
       .help = "Every item that matches is chosen, and every job that matches is served.",
       .parameters = {where_parameter("on their own columns; all, without it").optional()},
       .scope = Scope::both,
       .thread_safe = true,
       .samples = {{},
                   {.parameters = "{where: {tier: a}}",
                    .items = "[{tier: a}, {tier: b}, {tier: a}]"}}},
      [](const Arguments& arguments) { return std::make_shared<Require>(arguments); });
}

}  // namespace normpack::rules
