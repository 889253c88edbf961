// coverage and probabilistic_coverage.

#include <cmath>
#include <utility>

#include "curves.hpp"
#include "links.hpp"
#include "rewards.hpp"
#include "term_reward.hpp"

namespace normpack::rewards {
namespace {

std::shared_ptr<Reward> make_coverage(const Arguments& arguments) {
  return term_reward(arguments, read_links(arguments, {"covers", "topics", "topic", ""}));
}

// The chance that all miss is a product, so it is exp(-total) with amounts of -log(1 - p).
std::shared_ptr<Reward> make_probabilistic_coverage(const Arguments& arguments) {
  constexpr double certain = 40;  // 1 - exp(-40) rounds to exactly 1
  std::vector<RewardTerm> terms =
      read_links(arguments, {"covers", "topics", "topic", "probability", 1});
  const auto curve = saturating_curve();
  for (RewardTerm& term : terms) {
    if (term.items.size() == 1 || are_integers(term.amounts))
      continue;  // the largest chance is the chance
    for (double& amount : term.amounts) amount = amount < 1 ? -std::log1p(-amount) : certain;
    term.curve = curve;
  }
  return term_reward(arguments, std::move(terms));
}

}  // namespace

void add_coverage(Registry& registry) {
  const Parameter topics =
      Parameter::table("topics", "columns id and weight; without it each weighs 1").optional();
  registry.add<Reward>(
      {.name = "coverage",
       .help = "The weight of the topics that some chosen item covers.",
       .parameters = {Parameter::table("covers", "columns item and topic"), topics},
       .thread_safe = true,
       .samples =
           {{.parameters =
                 "{covers: [{item: 1, topic: a}, {item: 1, topic: b}, {item: 2, topic: b}, {item: "
                 "2, topic: c}, {item: 3, topic: a}, {item: 4, topic: c}, {item: 4, topic: d}]}",
             .items = "[{id: 1}, {id: 2}, {id: 3}, {id: 4}, {id: 5}]"}}},
      make_coverage);
  registry.add<Reward>(
      {.name = "probabilistic_coverage",
       .help = "The expected weight of the topics covered, when items cover them independently.",
       .parameters = {Parameter::table("covers", "columns item, topic and probability"), topics},
       .thread_safe = true,
       .samples = {{.parameters = "{covers: items}",
                    .items =
                        "[{item: 1, topic: a, probability: 0.5}, {item: 1, topic: b, probability: "
                        "1}, {item: 2, topic: a, probability: 0.9}, {item: 3, topic: b, "
                        "probability: 0.25}, {item: 4, topic: a, probability: 0.1}]"}}},
      make_probabilistic_coverage);
}

}  // namespace normpack::rewards
