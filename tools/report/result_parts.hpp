#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/config.hpp"
#include "normpack/reporting.hpp"
#include "normpack/result.hpp"
#include "normpack/trace.hpp"
#include "report/search_table.hpp"
#include "report/words.hpp"

// The parts of a result's page, in their order. A part with nothing to show is empty.
namespace normpack::report {

struct ResultPage {
  const Config& config;
  const Problem& problem;
  const Result& result;
  Words words;

  // That entry of `budgets`, `rules` or `minimize`. Empty for one that the problem type brings.
  [[nodiscard]] const Value& written(std::string_view section, std::size_t number) const {
    return entry_of(value_at(config.resolved, section), number);
  }
  // Of a budget or a term. A term that is the whole objective has the objective's.
  [[nodiscard]] std::string unit_of(const Budget& measure) const;
};

[[nodiscard]] std::string headline_of(const ResultPage& page);  // plain text
[[nodiscard]] std::string status_sentence(const ResultPage& page);
[[nodiscard]] std::string certificate_part(const ResultPage& page);
// In its place, for a result with no solution.
[[nodiscard]] std::string conflict_part(const ResultPage& page);
[[nodiscard]] std::string objective_part(const ResultPage& page);
[[nodiscard]] std::string budgets_part(const ResultPage& page);
[[nodiscard]] std::string rules_part(const ResultPage& page);
[[nodiscard]] std::string map_part(const ResultPage& page);
[[nodiscard]] std::string machines_part(const ResultPage& page);
[[nodiscard]] std::string moves_part(const ResultPage& page);
[[nodiscard]] std::string items_part(const ResultPage& page);
[[nodiscard]] std::string profile_part(const ResultPage& page);
[[nodiscard]] std::string progress_part(const ResultPage& page);
[[nodiscard]] std::string trace_part(const SlotUse& algorithm);

// A column of the user's, by row. It is text as the table has it, or numbers if it has a unit.
[[nodiscard]] SearchColumn shown_column(const Words& words, const Table& table,
                                        const std::string& name);

inline constexpr Index no_machine = ~Index{0};
// By job, in a problem with a fleet.
[[nodiscard]] std::vector<Index> machines_by_job(const Fleet& fleet, const Solution& solution);
// The earlier placements that the solution gives up. Nothing unless the rule has an EarlierPlan.
[[nodiscard]] std::optional<std::vector<EarlierPlan::Placement>> moves_under(const ResultPage& page,
                                                                             const NamedRule& rule);

}  // namespace normpack::report
