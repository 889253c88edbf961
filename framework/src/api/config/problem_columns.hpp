#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "api/config/labels.hpp"
#include "normpack/problem.hpp"
#include "normpack/value.hpp"

namespace normpack::api {

// The columns of a problem's choices and machines, by the names that a config gives. A name that
// is neither's is an InputError at that value. The problem must outlive this.
class ProblemColumns {
 public:
  explicit ProblemColumns(const Problem& problem);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] std::size_t item_count() const { return problem_->sizes.size(); }
  // 0 in a selection.
  [[nodiscard]] std::size_t machine_count() const;
  [[nodiscard]] bool has_column(const std::string& name, bool of_machines) const;

  // Numbers of at least 0, by item or by machine.
  [[nodiscard]] const std::vector<double>& amounts(const Value& name, bool of_machines);
  // The choice's own column if it has one, and otherwise its machine's.
  [[nodiscard]] const Labels& labels(const Value& name);
  [[nodiscard]] const Labels& machine_labels(const Value& name);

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
  Table items_;  // either is blank if the problem has none
  Table machines_;
  std::set<std::size_t> read_of_machines_;
  std::map<Key, std::vector<double>> amounts_;
  std::map<Key, Labels> labels_;
};

}  // namespace normpack::api
