#include <string>

#include "api/results/csv_dialect.hpp"
#include "api/results/inert_ids.hpp"
#include "api/results/plan_columns.hpp"
#include "api/results/plan_csv.hpp"
#include "io/text/number.hpp"
#include "io/text/wording.hpp"
#include "normpack/plan_files.hpp"
#include "normpack/result_files.hpp"

namespace normpack {
namespace {

class CsvCells {
 public:
  CsvCells(const Problem& problem, const api::CsvDialect& dialect)
      : problem_(&problem), input_(Table::Data::of(problem.table).get()), dialect_(&dialect) {
    for (const std::string& id : problem.ids) ids_.add(id);
    if (!problem.fleet) return;
    for (const std::string& id : problem.fleet->job_ids) ids_.add(id);
    for (const Machine& machine : problem.fleet->machines) machine_ids_.add(machine.id);
  }

  [[nodiscard]] std::string at(const api::PlanColumn& column, const Solution& solution,
                               std::size_t row) const {
    using Holds = api::PlanColumn::Holds;
    const Index item = solution.items[row];
    if (column.holds == Holds::ids) return dialect_->cell_for(ids_.cell_for(problem_->ids[item]));
    if (column.holds == Holds::machine_ids) {
      const Machine& machine = problem_->fleet->machines[solution.machines[row]];
      return dialect_->cell_for(machine_ids_.cell_for(machine.id));
    }
    // Another file's numbers may have another decimal mark.
    if (!column.source ||
        (column.holds == Holds::numbers && &input_->source_of(*column.source) != dialect_->file)) {
      return dialect_->cell_for(column.numbers[item]);
    }
    const std::string cell(input_->at(item, *column.source));
    if (input_->stores_number(item, *column.source) && cell.find('.') != std::string::npos) {
      if (const auto number = io::parse_number(cell)) return dialect_->cell_for(*number);
    }
    const std::string inert = api::InertIds().cell_for(cell);
    return dialect_->cell_for(inert == cell || io::WrittenNumber(cell).is_number() ? cell : inert);
  }

 private:
  const Problem* problem_;
  const Table::Data* input_;
  const api::CsvDialect* dialect_;
  api::InertIds ids_;
  api::InertIds machine_ids_;
};

std::string csv_of(const Problem& problem, const Solution& solution,
                   const std::vector<api::PlanColumn>& columns, const api::CsvDialect& dialect) {
  std::string text;
  const auto add_row = [&](const auto& cell_in) {
    for (const api::PlanColumn& column : columns) {
      if (&column != columns.data()) text += dialect.separator;
      text += cell_in(column);
    }
    text += dialect.form.line_end;
  };
  add_row([&](const api::PlanColumn& column) {
    return dialect.cell_for(api::InertIds().cell_for(column.heading));
  });
  const CsvCells cells(problem, dialect);
  for (std::size_t row = 0; row < solution.items.size(); ++row) {
    add_row([&](const api::PlanColumn& column) { return cells.at(column, solution, row); });
  }
  return dialect.file_of(std::move(text));
}

}  // namespace

ResultFormat format_of(const std::string& path) {
  return io::lower_case(path).ends_with(".csv") ? ResultFormat::csv : ResultFormat::json;
}

std::string solution_csv(const Problem& problem, const Solution& solution) {
  return csv_of(problem, solution, api::plain_columns(problem), {});
}

std::string api::csv_with_input(const Problem& problem, const Solution& solution) {
  return csv_of(problem, solution, kept_columns(problem), dialect_of(problem));
}

std::string plan_csv(const Config& config, const Solution& solution) {
  return (api::keeps_input(config) ? api::csv_with_input : solution_csv)(*config.problem, solution);
}

}  // namespace normpack
