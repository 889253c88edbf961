#pragma once

#include <string>

#include "normpack/problem.hpp"
#include "normpack/result.hpp"
#include "report/wording.hpp"

namespace normpack::tool {

using report::figure;
using report::percent;

// Such as "jobs: 40, machines: 6".
[[nodiscard]] std::string size_of(const Problem& problem);

// A result as a few lines for people.
[[nodiscard]] std::string summary_of(const Problem& problem, const Result& result);

}  // namespace normpack::tool
