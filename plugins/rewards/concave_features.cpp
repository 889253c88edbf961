#include <numeric>
#include <utility>

#include "columns.hpp"
#include "curves.hpp"
#include "normpack/problem.hpp"
#include "rewards.hpp"
#include "term_reward.hpp"

namespace normpack::rewards {
namespace {

std::shared_ptr<const ConcaveCurve> read_curve(const Arguments& arguments) {
  const std::string name = arguments.text("curve");
  if ((name == "cap") != arguments.has("cap")) {
    arguments.reject(
        "cap", name == "cap" ? "the curve cap needs this number" : "cap goes with `curve: cap`");
  }
  if (name == "cap") return capped_curve(arguments.number("cap"));
  return name == "log" ? logarithm_curve() : square_root_curve();
}

// None unless all the numbers are integers.
std::vector<double> summands_under_cap(const std::vector<RewardTerm>& terms, double cap) {
  std::vector<double> summands;
  for (const RewardTerm& term : terms) {
    if (!are_integers(term.amounts) || !are_integers({{term.weight, cap}})) return {};
    summands.push_back(term.weight * cap);
    for (const double amount : term.amounts) summands.push_back(term.weight * amount);
  }
  return summands;
}

std::shared_ptr<Reward> make_concave_features(const Arguments& arguments) {
  const Table& table = arguments.problem().table;
  const std::vector<std::string> names = feature_names(arguments);
  const std::vector<double> weights = read_weights(arguments, names.size(), "feature");
  const auto curve = read_curve(arguments);
  std::vector<Index> items(table.row_count());
  std::iota(items.begin(), items.end(), Index{0});
  std::vector<RewardTerm> terms;
  for (std::size_t k = 0; k < names.size() && !items.empty(); ++k) {
    terms.push_back({items, table.amounts(names[k]), weights[k], curve});
  }
  std::vector<double> summands;
  if (arguments.has("cap")) summands = summands_under_cap(terms, arguments.number("cap"));
  return term_reward(arguments, std::move(terms), std::move(summands));
}

}  // namespace

void add_concave_features(Registry& registry) {
  registry.add<Reward>(
      {.name = "concave_features",
       .help = "The sum over features of a concave curve of the chosen items' total.",
       .parameters = {features_parameter(),
                      Parameter::choice("curve", {"sqrt", "log", "cap"},
                                        "sqrt(total), log(1 + total) or min(total, cap)")
                          .by_default("sqrt"),
                      Parameter::number("cap", "the total past which a feature earns no more")
                          .at_least(0)
                          .optional(),
                      Parameter::numbers("weights", "one for each feature; by default 1")
                          .at_least(0)
                          .optional()},
       .thread_safe = true,
       .samples = {{"{features: [size, reward]}"},
                   {"{features: [reward], curve: log}"},
                   {"{features: [size, reward], curve: cap, cap: 9}"}}},
      make_concave_features);
}

}  // namespace normpack::rewards
