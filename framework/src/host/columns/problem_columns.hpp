#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "host/columns/labels.hpp"
#include "normpack/arguments.hpp"
#include "normpack/problem.hpp"
#include "normpack/value.hpp"

namespace normpack::host {

// The columns of a problem's choices and machines, by the names that a config gives. A name that
// is neither's is an InputError at that value. The problem must outlive this.
class ProblemColumns {
 public:
  explicit ProblemColumns(const Problem& problem);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] std::size_t item_count() const { return problem_->sizes.size(); }
  // 0 in a selection.
  [[nodiscard]] std::size_t machine_count() const;
  [[nodiscard]] std::size_t job_count() const;  // in a selection, the items
  [[nodiscard]] std::string noun(bool of_machines) const;
  // Of a key that takes a column or one number for all. A heading such as 2027 goes before the
  // number, but 1 always counts, with a warning if a column has that name.
  [[nodiscard]] bool is_one_number(const Arguments& keys, std::string_view key) const;
  [[nodiscard]] bool has_column(const std::string& name, bool of_machines) const;

  // Numbers of at least 0, by item or by machine.
  [[nodiscard]] const std::vector<double>& amounts(const Value& name, bool of_machines);
  // Of any sign, with 0 in the rows that do not count.
  [[nodiscard]] std::vector<double> numbers(const Value& name, bool of_machines,
                                            const std::vector<bool>& counts);
  // A column is the choice's own if it has one, and otherwise its machine's.
  [[nodiscard]] bool is_of_machines(const Value& name) const;
  [[nodiscard]] const Labels& labels(const Value& name);
  [[nodiscard]] const Labels& machine_labels(const Value& name);
  // By job or by machine, with `id` for its own id.
  [[nodiscard]] Labels own_labels(const Value& name, bool of_machines);
  // A row for each job, with that column. One of the options serves if it is alike for each job's.
  [[nodiscard]] Table job_table(const Value& name);

  // The headings of the machines' columns that nothing above was asked for.
  [[nodiscard]] std::vector<std::string> unread_machine_columns() const;

 private:
  using Key = std::pair<bool, std::string>;  // of the machines or not, and the folded name

  [[nodiscard]] bool is_job_id(const std::string& name) const;
  [[nodiscard]] std::size_t require(const Value& name, bool of_machines);
  [[nodiscard]] const Labels& labels_in(const Value& name, bool of_machines);
  [[nodiscard]] const Table& table(bool of_machines) const {
    return of_machines ? machines_ : items_;
  }

  const Problem* problem_;
  Table items_;  // each is blank if the problem has none
  Table jobs_;
  Table machines_;
  std::set<std::size_t> read_of_machines_;
  std::map<Key, std::vector<double>> amounts_;
  std::map<Key, Labels> labels_;
};

}  // namespace normpack::host
