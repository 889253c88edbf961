#pragma once

#include <optional>
#include <vector>

#include "normpack/view.hpp"

// Many views say the same. These find the one way to say it, and whether the paper has it.
namespace normpack::model {

// The same entries for every solution, with no list that changes nothing. It owns its sizes and
// its capacities, so that it holds whatever becomes of the problem's sizes and speeds.
[[nodiscard]] View simplest_form(View view, const Problem& problem);

[[nodiscard]] bool have_same_sizes(const View& one, const View& other);
// Field by field.
[[nodiscard]] bool are_same(const View& one, const View& other);

// For a view in its simplest form: the speeds under which it is View::of a problem with its sizes,
// if there are any. A selection needs none.
[[nodiscard]] std::optional<std::vector<double>> speeds_for(const View& view,
                                                            const Problem& problem);

// Makes such a view the problem's own sizes and speeds.
void adopt(Problem& problem, const View& view, const std::vector<double>& speeds);
// The same, if all budgets see one such view, which they then no longer need.
void adopt_common_view(Problem& problem);

}  // namespace normpack::model
