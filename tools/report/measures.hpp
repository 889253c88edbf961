#pragma once

#include <string>

#include "normpack/budget.hpp"
#include "report/words.hpp"

// What the pages say of a budget, a term of the objective, or a rule.
namespace normpack::report {

// Such as "the largest of each crew's load". An unusual norm is given as `written` has it.
[[nodiscard]] std::string measure_in_words(const Problem& problem, const Budget& measure,
                                           const Value& written, const Nouns& nouns);

// The unit of a budget's or a term's name. If it goes by the column that it divides by a capacity,
// the unit is the column's alone. With no unit, the largest entry over its capacity is a share.
// A gauge whose limit is not 1 has none, since it shows no cost.
[[nodiscard]] std::string unit_of_measure(const Words& words, const std::string& name,
                                          const Value& written);

// Such as "total: of staff, at most 0".
[[nodiscard]] std::string rule_in_brief(const Value& written);

}  // namespace normpack::report
