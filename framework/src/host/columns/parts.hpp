#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/columns/problem_columns.hpp"
#include "host/columns/where.hpp"
#include "normpack/arguments.hpp"

// How the key `each` splits the matching choices, and the tables that give each part its limit.
namespace normpack::host {

using EachColumns = std::vector<const Labels*>;
using Combination = std::vector<Index>;  // a value of each column

void require_form_of_each(const Arguments& keys);
// None, without the key.
[[nodiscard]] EachColumns read_each_columns(const Arguments& keys, ProblemColumns& columns);

// The combinations of values that the matching items have, or the matching machines.
struct PartsOfSide {
  std::vector<Index> by_row;                 // empty if no column is of this side
  std::vector<std::size_t> first_rows = {};  // by part

  [[nodiscard]] Index count() const {
    return std::max(Index{1}, static_cast<Index>(first_rows.size()));
  }
  [[nodiscard]] Index of(std::size_t row) const { return by_row.empty() ? 0 : by_row[row]; }
};

// The columns must outlive this.
struct AllParts {
  AllParts(const EachColumns& columns, const Matches& matches);

  [[nodiscard]] std::uint64_t number(Index item_part, Index machine_part) const {
    return (std::uint64_t{item_part} * machines.count()) + machine_part;
  }
  [[nodiscard]] Combination values_of(std::uint64_t part) const;

  const EachColumns* each;
  PartsOfSide items;
  PartsOfSide machines;
};

// The infinity that the text means, if that is the one `allowed`: inf or -inf.
[[nodiscard]] std::optional<double> infinity_in(std::string_view text, std::string_view allowed);

// Whether the key names a table, in place of one number.
[[nodiscard]] bool has_limit_table(const Arguments& keys, std::string_view key);

// Its rows go by `id`, or by a column for each of those in `each`. Their limits are in the column
// that is named as the key is, or else in `limit`.
class LimitTable {
 public:
  struct Form {
    std::string no_limit;  // inf, -inf, or empty if each part needs a limit
    bool at_least_zero = false;
    bool refuses_unknown = false;  // a value that the problem lacks; otherwise that is a warning
  };

  // The keys and the columns must outlive this.
  LimitTable(const Arguments& keys, std::string key, const EachColumns& each, Form form);

  // A missing row is an InputError.
  [[nodiscard]] std::size_t row_of(const Combination& values) const;
  [[nodiscard]] double limit(std::size_t row) const { return limits_[row]; }
  [[nodiscard]] Location location(std::size_t row) const { return table_.location(row, column_); }

 private:
  void read_limits();
  [[nodiscard]] std::string or_none() const {
    return form_.no_limit.empty() ? "" : ", or " + form_.no_limit;
  }

  const Arguments* keys_;
  std::string key_;
  const EachColumns* each_;
  Form form_;
  Table table_;
  std::string column_;
  std::vector<double> limits_;
  std::map<Combination, std::size_t> rows_;
};

}  // namespace normpack::host
