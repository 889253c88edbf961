#include <utility>

#include "host/guards/kinds.hpp"
#include "normpack/rule.hpp"

namespace normpack::host {
namespace {

class GuardedRule final : public Guard<Rule> {
 public:
  GuardedRule(std::shared_ptr<const Rule> rule, const Watch& calls, const std::string& name,
              const Problem& problem)
      : Guard(std::move(rule), calls),
        stated_(watch([&] { return named_rule(problem, name, inner->rows()).stated; })) {}

  [[nodiscard]] RuleRows rows() const override { return *stated_; }

  // Bounds rest on the rows, and solutions on the test, so neither is sound if they differ.
  [[nodiscard]] std::vector<std::string> faults(const Solution& solution) const override {
    std::vector<std::string> found = watch([&] { return inner->faults(solution); });
    watch.require(found.empty() == broken_rows(*stated_, solution).empty(),
                  found.empty() ? "accepts a solution that breaks its rows"
                                : "refuses a solution that satisfies its rows");
    return found;
  }

 private:
  std::shared_ptr<const RuleRows> stated_;
};

}  // namespace

std::shared_ptr<Rule> guard_rule(std::shared_ptr<const Rule> rule, const Watch& watch,
                                 const std::string& name, const Problem& problem) {
  return std::make_shared<GuardedRule>(std::move(rule), watch, name, problem);
}

}  // namespace normpack::host
