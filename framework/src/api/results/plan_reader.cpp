// Reads a plan back, whether it is plain or keeps the input, and whatever the config says of that.
#include <algorithm>
#include <memory>
#include <utility>

#include "api/results/claims.hpp"
#include "api/results/csv_dialect.hpp"
#include "api/results/inert_ids.hpp"
#include "api/results/plan_columns.hpp"
#include "io/files/input_limits.hpp"
#include "io/table/csv.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::api {
namespace {

bool has_only_plain_headings(const Table::Data& plan, const std::vector<PlanColumn>& own) {
  return std::ranges::all_of(plan.columns, [&](const std::string& heading) {
    return std::ranges::any_of(own, [&](const PlanColumn& column) {
      return io::folded(column.name) == io::folded(heading);
    });
  });
}

// Lets the plain names find the columns that have the input's headings.
Table::Data with_plain_names(Table::Data plan, const Config& config,
                             const std::vector<PlanColumn>& own) {
  if (!keeps_input(config) && has_only_plain_headings(plan, own)) return plan;
  decltype(plan.renamed) renamed;
  for (const PlanColumn& column : own) {
    std::optional<std::size_t> found = plan.find(column.heading);
    if (!found) found = plan.find(InertIds().cell_for(column.heading));
    if (found) renamed.emplace_back(column.name, *found);
  }
  plan.renamed = std::move(renamed);
  return plan;
}

io::CsvOptions options_for(const std::vector<PlanColumn>& own) {
  io::CsvOptions options{.can_be_set = false};
  for (const PlanColumn& column : own) options.headings.push_back(column.heading);
  return options;
}

// A workbook from elsewhere may call its only table anything.
Table::Data plan_among_sheets(std::string bytes, const std::string& file,
                              const std::vector<PlanColumn>& own, const io::TableFormats& formats) {
  const io::CsvOptions options = options_for(own);
  try {
    const Value sheet = Value::scalar(std::string(plan_sheet_name));
    return io::parse_table(bytes, file, {.csv = options, .sheet = sheet}, formats);
  } catch (const InputError&) {
    return io::parse_table(std::move(bytes), file, {.csv = options}, formats);
  }
}

Table::Data plan_in_csv(std::string bytes, const std::string& file, const Config& config,
                        const std::vector<PlanColumn>& own) {
  const CsvDialect dialect = dialect_of(*config.problem);
  io::CsvOptions options = options_for(own);
  options.encoding = dialect.encoding_of(bytes);
  // The cells may be so full of another separator that the config had to name this one.
  try {
    io::CsvOptions as_input = options;
    as_input.separator = dialect.separator;
    Table::Data plan = with_plain_names(io::parse_csv(bytes, file, as_input), config, own);
    if (plan.find(own.front().name)) return plan;
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): a true fault is found again below
  }
  return with_plain_names(io::parse_csv(std::move(bytes), file, options), config, own);
}

Claims claims_from_plan(std::string bytes, const std::string& file, const Config& config,
                        const io::TableFormats& formats) {
  const std::vector<PlanColumn> own = matched_columns(*config.problem);
  const bool is_csv = io::format_for(bytes, file, formats) == nullptr;
  const Table plan(std::make_shared<Table::Data>(
      is_csv ? plan_in_csv(std::move(bytes), file, config, own)
             : with_plain_names(plan_among_sheets(std::move(bytes), file, own, formats), config,
                                own)));
  const auto names_in = [&](const PlanColumn& column) {
    const std::vector<std::string_view> cells = plan.texts(column.name);
    return std::vector<std::string>(cells.begin(), cells.end());
  };
  Claims claims;
  claims.selected = names_in(own[0]);
  if (config.problem->fleet) claims.assigned_to = names_in(own[1]);
  claims.table = plan;
  return claims;
}

}  // namespace

Claims claims_in(std::string bytes, const std::string& file, const Config& config,
                 const io::TableFormats& formats) {
  if (io::opening_of(bytes, 1) == "{" || io::lower_case(file).ends_with(".json")) {
    return claims_from_json(std::move(bytes), file, config.problem->fleet.get());
  }
  return claims_from_plan(std::move(bytes), file, config, formats);
}

}  // namespace normpack::api
