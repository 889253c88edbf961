#include <normpack/plugin.hpp>
#include <normpack/rule.hpp>
#include <normpack/toolkit/choices.hpp>

namespace {

// At least `percent` of the chosen items match `where`.
class LeastShare final : public normpack::Rule {
 public:
  // The arguments do not outlive the factory, so copy what is needed.
  explicit LeastShare(const normpack::Arguments& arguments)
      : percent_(static_cast<double>(arguments.integer("percent"))),
        matches_(arguments.problem().ids.size()) {
    for (const normpack::Index item : normpack::matching_jobs(arguments)) matches_[item] = true;
  }

  // What the solvers see: 100 x (those that match) - percent x (all) >= 0.
  [[nodiscard]] normpack::RuleRows rows() const override {
    normpack::RuleRow row{.name = "the share", .terms = {}, .range = {.lowest = 0}};
    for (normpack::Index item = 0; item < matches_.size(); ++item) {
      row.terms.push_back({.item = item, .coefficient = (matches_[item] ? 100 : 0) - percent_});
    }
    return {.rows = {row}};
  }

  // What verifies each answer. It must agree with the rows on every solution.
  [[nodiscard]] std::vector<std::string> faults(const normpack::Solution& solution) const override {
    int matching = 0;
    for (const normpack::Index item : solution.items) matching += matches_[item] ? 1 : 0;
    if (100 * matching >= percent_ * static_cast<double>(solution.items.size())) return {};
    return {"only " + std::to_string(matching) + " of " + std::to_string(solution.items.size()) +
            " items match"};
  }

 private:
  double percent_;
  std::vector<bool> matches_;  // by item, which is its row in the table, from 0
};

}  // namespace

NORMPACK_PLUGIN(registry) {
  registry.add<normpack::Rule>(
      {.name = "theirs",
       .help = "a least share of the chosen items match",
       .parameters =
           {normpack::where_parameter("the items that count"),
            normpack::Parameter::integer("percent", "their least share").at_least(0).at_most(100)},
       .scope = normpack::Scope::selections,
       .thread_safe = true,  // no call changes anything
       // What normpack test-plugin tries.
       .samples = {{.parameters = "{where: {team: a}, percent: 50}",
                    .items = "[{team: a}, {team: b}, {team: a}, {team: c}, {team: b}]"}}},
      [](const normpack::Arguments& arguments) { return std::make_shared<LeastShare>(arguments); });
}
