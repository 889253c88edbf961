#include "host/columns/problem_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/columns/fleet_tables.hpp"
#include "io/table/columns.hpp"
#include "io/table/table_data.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"
#include "io/text/written_number.hpp"

namespace normpack::host {
namespace {

void require_column_name(const Value& name) {
  if (name.text.empty()) io::reject_value(name, "the name of a column");
}

}  // namespace

ProblemColumns::ProblemColumns(const Problem& problem) : problem_(&problem) {
  if (problem.table.row_count() == item_count()) items_ = problem.table;
  if (const auto* listed = problem.capability<ProblemWithFleetTables>()) {
    machines_ = listed->machines;
    jobs_ = listed->jobs;
  }
}

std::size_t ProblemColumns::machine_count() const {
  return problem_->fleet ? problem_->fleet->machines.size() : 0;
}

std::size_t ProblemColumns::job_count() const {
  return problem_->fleet ? problem_->fleet->job_ids.size() : item_count();
}

std::string ProblemColumns::noun(bool of_machines) const {
  if (!problem_->fleet) return "item";
  return of_machines ? problem_->fleet->machine_word : problem_->fleet->job_word;
}

bool ProblemColumns::is_one_number(const Arguments& keys, std::string_view key) const {
  const std::string& text = keys.value(key).text;
  if (!io::WrittenNumber(text).is_number()) return false;
  if (!has_column(text, false) && !has_column(text, true)) return true;
  if (text != "1") return false;
  keys.warn(key, "1 is read as one number for all; if the column '1' is meant, rename it");
  return true;
}

bool ProblemColumns::has_column(const std::string& name, bool of_machines) const {
  return table(of_machines).has_column(name);
}

bool ProblemColumns::is_job_id(const std::string& name) const {
  return name == "id" || (problem_->fleet && name == problem_->fleet->job_word);
}

std::size_t ProblemColumns::require(const Value& name, bool of_machines) {
  const Table::Data& data = *Table::Data::of(table(of_machines));
  if (const std::optional<std::size_t> column = data.find(name.text)) {
    if (of_machines) read_of_machines_.insert(*column);
    return *column;
  }
  const std::string owner = noun(of_machines);
  const std::vector<std::string> known = table(of_machines).column_names();
  const std::string rest = known.empty() ? fmt::format("this problem has no {} table", owner)
                                         : "the columns are " + io::listed(known);
  throw InputError(name.where,
                   fmt::format("there is no {} column {}{}; {}", owner, io::in_quotes(name.text),
                               io::suggestion(name.text, known), rest));
}

const std::vector<double>& ProblemColumns::amounts(const Value& name, bool of_machines) {
  const Key key{of_machines, io::folded(name.text)};
  if (!of_machines && key.second == "size") return problem_->sizes;
  if (const auto known = amounts_.find(key); known != amounts_.end()) return known->second;
  std::vector<double> found;
  if (of_machines && key.second == "speed" && machines_.row_count() == 0) {
    for (const Machine& machine : problem_->fleet->machines) found.push_back(machine.speed);
  } else if (of_machines || item_count() > 0 || !items_.column_names().empty()) {
    const std::size_t column = require(name, of_machines);
    found = Table::Data::of(table(of_machines))->numbers(column, io::amount_rule());
  }
  return amounts_[key] = std::move(found);
}

std::vector<double> ProblemColumns::numbers(const Value& name, bool of_machines,
                                            const std::vector<bool>& counts) {
  const std::size_t column = require(name, of_machines);
  std::vector<Index> rows;
  for (Index row = 0; row < counts.size(); ++row) {
    if (counts[row]) rows.push_back(row);
  }
  const std::vector<double> cells =
      Table::Data::of(table(of_machines).rows(rows))->numbers(column, {.expected = "a number"});
  std::vector<double> found(counts.size());
  for (std::size_t k = 0; k < rows.size(); ++k) found[rows[k]] = cells[k];
  return found;
}

const Labels& ProblemColumns::labels_in(const Value& name, bool of_machines) {
  const Key key{of_machines, io::folded(name.text)};
  if (const auto known = labels_.find(key); known != labels_.end()) return known->second;
  if (!of_machines && (is_job_id(key.second) || item_count() == 0)) {
    return labels_.try_emplace(key, problem_->ids, false).first->second;
  }
  if (of_machines && key.second == problem_->fleet->machine_word) {
    std::vector<std::string> ids;
    ids.reserve(machine_count());
    for (const Machine& machine : problem_->fleet->machines) ids.push_back(machine.id);
    return labels_.try_emplace(key, ids, true).first->second;
  }
  const std::size_t column = require(name, of_machines);
  return labels_.try_emplace(key, table(of_machines), column, of_machines).first->second;
}

const Labels& ProblemColumns::labels(const Value& name) {
  return labels_in(name, is_of_machines(name));
}

bool ProblemColumns::is_of_machines(const Value& name) const {
  require_column_name(name);
  const std::string plain = io::folded(name.text);
  const Fleet* fleet = problem_->fleet.get();
  if (fleet == nullptr || is_job_id(plain)) return false;
  if (plain == fleet->machine_word) return true;
  if (has_column(plain, false)) return false;
  if (has_column(plain, true)) return true;
  if (item_count() == 0) return false;

  std::vector<std::string> known = items_.column_names();
  for (const std::string& other : machines_.column_names()) known.push_back(other);
  known.push_back(fleet->machine_word);
  std::set<std::string> seen;
  std::erase_if(known, [&](const std::string& each) { return !seen.insert(each).second; });
  throw InputError(name.where,
                   fmt::format("there is no {} or {} column {}{}; the columns are {}",
                               fleet->job_word, fleet->machine_word, io::in_quotes(name.text),
                               io::suggestion(name.text, known), io::listed(known)));
}

const Labels& ProblemColumns::machine_labels(const Value& name) {
  require_column_name(name);
  const std::string plain = io::folded(name.text);
  if (is_job_id(plain) || (!has_column(plain, true) && has_column(plain, false) &&
                           plain != problem_->fleet->machine_word)) {
    throw InputError(
        name.where,
        fmt::format("{0} is a {1} column, but each entry here is a {2}'s; name a {2} column, or "
                    "write over: {1}s",
                    io::in_quotes(name.text), problem_->fleet->job_word,
                    problem_->fleet->machine_word));
  }
  return labels_in(name, true);
}

Labels ProblemColumns::own_labels(const Value& name, bool of_machines) {
  require_column_name(name);
  const std::string plain = io::folded(name.text);
  if (of_machines) return labels_in(plain == "id" ? Value::scalar(noun(true)) : name, true);
  if (is_job_id(plain)) return {problem_->fleet ? problem_->fleet->job_ids : problem_->ids, false};
  const Table jobs = job_table(name);
  return {jobs, Table::Data::of(jobs)->require(name.text, name.where), false};
}

Table ProblemColumns::job_table(const Value& name) {
  require_column_name(name);
  if (jobs_.has_column(name.text)) return jobs_;
  const auto refuse = [&](const std::string& reason) {
    throw InputError(name.where, fmt::format("expected a {}'s own column, but {} {}", noun(false),
                                             io::in_quotes(name.text), reason));
  };
  if (is_of_machines(name)) refuse(fmt::format("is a {}'s", noun(true)));
  const std::size_t column = require(name, false);
  const Fleet* fleet = problem_->fleet.get();
  if (fleet == nullptr || fleet->takes_any_job) return items_;

  const Table::Data& data = *Table::Data::of(items_);
  const auto none = static_cast<Index>(item_count());
  std::vector<Index> firsts(job_count(), none);
  for (Index item = 0; item < item_count(); ++item) {
    Index& first = firsts[fleet->job_of(item)];
    if (first == none) first = item;
    if (data.at(first, column) == data.at(item, column)) continue;
    refuse("differs between the options of " + io::in_quotes(problem_->ids[item]));
  }
  if (const auto job = std::ranges::find(firsts, none); job != firsts.end()) {
    refuse(fmt::format("is a column of the options, and {} has none",
                       io::in_quotes(fleet->job_ids[job - firsts.begin()])));
  }
  return items_.rows(firsts);
}

std::vector<std::string> ProblemColumns::unread_machine_columns() const {
  const std::vector<std::string> all = machines_.column_names();
  std::vector<std::string> unread;
  for (std::size_t column = 0; column < all.size(); ++column) {
    if (!read_of_machines_.contains(column)) unread.push_back(all[column]);
  }
  return unread;
}

}  // namespace normpack::host
