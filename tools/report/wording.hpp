#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/objective.hpp"
#include "normpack/rule.hpp"
#include "normpack/study.hpp"
#include "normpack/trace.hpp"
#include "normpack/usage.hpp"

// The words and number formats that the pages share with the command's summary.
namespace normpack::report {

// An integer in full, and any other number to ten digits.
[[nodiscard]] std::string figure(double value);
[[nodiscard]] std::string percent(double share);
[[nodiscard]] std::string duration(double seconds);

// To some significant digits, for the ends of a range that must stay true. Integers are kept.
[[nodiscard]] double rounded_down(double value, int digits);
[[nodiscard]] double rounded_up(double value, int digits);

[[nodiscard]] std::string plural(const std::string& noun);
// Such as "1 job" or "3 jobs".
[[nodiscard]] std::string counted(std::size_t count, const std::string& noun);
[[nodiscard]] std::string capitalised(std::string word);
// Such as "time limit" for the name "time_limit".
[[nodiscard]] std::string with_spaces(std::string name);
// Pages are passed around, so they name a config without the folders above its own.
[[nodiscard]] std::string short_path(const std::string& path);

struct Noun {
  Noun() = default;
  explicit Noun(const std::string& singular) : one(singular), many(plural(singular)) {}

  // Such as "1,200 jobs".
  [[nodiscard]] std::string counted(std::size_t count) const;

  std::string one;
  std::string many;
};

// What jobs and machines are called. In a selection the jobs are the items.
struct Nouns {
  Nouns() = default;
  explicit Nouns(const Problem& problem);

  [[nodiscard]] std::string number(std::size_t count) const;

  Noun job;
  Noun machine;
  std::string size = "size";
  bool separates_thousands = false;
};

[[nodiscard]] bool is_known_bound(double upper_bound);
[[nodiscard]] std::string gap_figure(double gap, double upper_bound);

// A run maximises a reward, or minus an objective. This shows its figures as the user has them.
struct Sense {
  explicit Sense(const Problem& problem) : minimises(objective_of(problem) != nullptr) {}
  explicit Sense(const StudyRow& row) : minimises(normpack::minimises(row)) {}

  [[nodiscard]] double shown(double reward) const { return minimises ? 0 - reward : reward; }
  [[nodiscard]] std::string value(double reward) const { return figure(shown(reward)); }
  [[nodiscard]] std::string bound(double upper_bound) const {
    return is_known_bound(upper_bound) ? value(upper_bound) : "unknown";
  }
  [[nodiscard]] std::string noun() const { return minimises ? "objective" : "reward"; }
  [[nodiscard]] std::string heading() const { return capitalised(noun()); }
  // What a better solution does.
  [[nodiscard]] std::string does_better() const { return minimises ? "costs less" : "earns more"; }
  // Such as "optimum <= 2 x reward".
  [[nodiscard]] std::string promise(double factor) const;

  bool minimises;
};

// What the status means for this result.
[[nodiscard]] std::string meaning_of(const Result& result, Sense sense);

// Such as "2 x 'rent' 40 + 'travel' 12". Empty for a single term with a weight of 1.
[[nodiscard]] std::string terms_in_words(const Problem& problem, const Solution& solution);

// Such as "'promised' holds" or "all 3 hold: 'a', 'b', 'c'". Empty without rules.
[[nodiscard]] std::string rules_in_words(const Problem& problem);
[[nodiscard]] std::size_t row_count_of(const RuleRows& stated);  // with each part
// Such as "12 linear rows on the choices".
[[nodiscard]] std::string extent_of(const Problem& problem, const RuleRows& stated);
// Such as "takes 3 of 8 items".
[[nodiscard]] std::string deed_of(const Problem& problem, const Solution& solution,
                                  const Nouns& nouns);
// Such as "each machine's load in cpu, divided by its capacity".
[[nodiscard]] std::string seen_by(const Problem& problem, const Budget& budget, const Nouns& nouns);
// Such as "tightest for north; largest group rack 7". Empty without parts or groups.
[[nodiscard]] std::string tightest_in(const BudgetDetail& detail);

[[nodiscard]] std::string limit_figure(double limit, std::string (*written)(double) = figure);
[[nodiscard]] bool is_over(const BudgetUse& use);
[[nodiscard]] std::string share_of(const BudgetUse& use);
// "over the limit", "binds" or nothing.
[[nodiscard]] std::string_view remark_on(const BudgetUse& use);

// Such as "20 of 24 jobs, to 5 of 5 machines".
[[nodiscard]] std::string extent_of(const Problem& problem, const FleetUse& use,
                                    const Nouns& nouns);

// Such as "proved by exhaustion".
[[nodiscard]] std::string proof_in_words(std::optional<ProvedBy> source);
// How often the row's algorithm called the slot, or "-" if it has no such slot.
[[nodiscard]] std::string calls_cell(const StudyRow& row, const std::string& slot);

}  // namespace normpack::report
