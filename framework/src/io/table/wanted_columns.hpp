#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/table.hpp"

namespace normpack::io {

// What a config's budgets read from the problem's tables.
struct WantedColumns {
  bool size = false;
  bool speed = false;
  std::set<std::string> named = {};       // folded
  std::vector<std::string> amounts = {};  // those of them that hold sizes, capacities or bases
};

// While one lives, the tables that are read on this thread need only the wanted columns. That
// reaches types in plugins too, whose calls have no parameter for it. Without one, all are needed.
class ColumnScope {
 public:
  explicit ColumnScope(const WantedColumns& wanted);
  ColumnScope(const ColumnScope&) = delete;
  ColumnScope& operator=(const ColumnScope&) = delete;
  ~ColumnScope();

  [[nodiscard]] static bool wants_speed();
  // Whether the config names this column, which then is no slip of another's name.
  [[nodiscard]] static bool is_named(std::string_view heading);
  // The names of the columns that hold sizes, capacities or bases, with `size` first.
  [[nodiscard]] static std::vector<std::string> amount_columns();
  // The column `size`. If that is not wanted and cannot be read, zeros.
  [[nodiscard]] static std::vector<double> sizes_in(const Table& table);

  // For a problem that turns out to read its sizes after all: throws what `sizes_in` passed over.
  void require_sizes() const;

 private:
  const WantedColumns* wanted_;
  ColumnScope* outer_;
  std::optional<std::string> fault_in_sizes_;
};

}  // namespace normpack::io
