#pragma once

#include <string>

#include "normpack/problem.hpp"

namespace normpack::api {

// What `plan_csv` gives under `plan: keep_input`.
[[nodiscard]] std::string csv_with_input(const Problem& problem, const Solution& solution);

}  // namespace normpack::api
