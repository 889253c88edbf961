#pragma once

#include <vector>

#include "api/conflict/prober.hpp"
#include "normpack/diagnosis.hpp"

namespace normpack::api {

// Changes to one member of a conflict that give the whole problem a solution, or failing that, the
// conflict. Both variants are proved infeasible.
[[nodiscard]] std::vector<Mend> mends_of(Prober& prober, const Variant& whole,
                                         const Variant& conflict, Member member);

}  // namespace normpack::api
