// How a diagnosis travels in a result: as text, which any copy of the result keeps.
#include "normpack/diagnosis.hpp"

#include <nlohmann/json.hpp>

#include "api/conflict/diagnose.hpp"
#include "api/results/json_format.hpp"
#include "normpack/usage.hpp"

namespace normpack {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Solution, items, machines)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ConflictMember, name, rows)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Change, kind, row, from, to)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Mend, name, changes, mends_all, is_least, solution)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Diagnosis, conflict, is_irreducible, mends, faults)

namespace {
constexpr std::string_view diagnosis_source = "diagnosis";
}  // namespace

void api::attach(const Diagnosis& diagnosis, Result& result) {
  nlohmann::json json = diagnosis;
  if (diagnosis.nearest_miss) json["nearest_miss"] = *diagnosis.nearest_miss;
  result.guess = {.source = std::string(diagnosis_source), .branch = compact(json)};
}

Diagnosis diagnosis_of(const Result& result) {
  if (has_solution(result) || !result.guess || result.guess->source != diagnosis_source) return {};
  const auto json = nlohmann::json::parse(result.guess->branch);
  auto diagnosis = json.get<Diagnosis>();
  if (json.contains("nearest_miss")) diagnosis.nearest_miss = json["nearest_miss"].get<Solution>();
  return diagnosis;
}

}  // namespace normpack
