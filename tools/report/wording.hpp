#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/rule.hpp"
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

[[nodiscard]] bool is_known_bound(double upper_bound);
[[nodiscard]] std::string bound_figure(double upper_bound);
[[nodiscard]] std::string gap_figure(double gap, double upper_bound);

// What the status means for this result.
[[nodiscard]] std::string_view meaning_of(const Result& result);

// Such as "'promised' holds" or "all 3 hold: 'a', 'b', 'c'". Empty without rules.
[[nodiscard]] std::string rules_in_words(const Problem& problem);
// Such as "12 linear rows on the choices".
[[nodiscard]] std::string extent_of(const Problem& problem, const RuleRows& stated);
// Such as "takes 3 of 8 items".
[[nodiscard]] std::string deed_of(const Problem& problem, const Solution& solution);
// Such as "each machine's load in cpu, divided by its capacity".
[[nodiscard]] std::string seen_by(const Problem& problem, const Budget& budget);
// Such as "tightest for north; largest group rack 7". Empty without parts or groups.
[[nodiscard]] std::string tightest_in(const BudgetDetail& detail);

[[nodiscard]] std::string limit_figure(double limit);
[[nodiscard]] bool is_over(const BudgetUse& use);
[[nodiscard]] std::string share_of(const BudgetUse& use);
// "over the limit", "binds" or nothing.
[[nodiscard]] std::string_view remark_on(const BudgetUse& use);

// Such as "20 of 24 jobs, to 5 of 5 machines".
[[nodiscard]] std::string extent_of(const Problem& problem, const FleetUse& use);

}  // namespace normpack::report
