#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/errors.hpp"

namespace normpack {

// Rows of text under named columns, from a CSV file, the config or memory. Copies share their
// data. Every fault is an InputError that names the file, line and column.
class Table {
 public:
  struct Data;

  // Fill either `numbers` or `texts`.
  struct Column {
    std::string name;
    std::vector<double> numbers = {};
    std::vector<std::string> texts = {};
  };

  Table();  // no rows and no columns
  // From columns of one length. Messages call it `name`.
  [[nodiscard]] static Table of(const std::vector<Column>& columns,
                                const std::string& name = "table");
  explicit Table(std::shared_ptr<const Data> data);

  [[nodiscard]] std::size_t row_count() const;
  [[nodiscard]] std::vector<std::string> column_names() const;
  [[nodiscard]] bool has_column(std::string_view name) const;

  // The views are valid while any copy of the table lives.
  [[nodiscard]] std::vector<std::string_view> texts(std::string_view column) const;
  // Each cell's names, which `;` or `|` separates. An empty cell has none.
  [[nodiscard]] std::vector<std::vector<std::string_view>> lists(std::string_view column) const;
  // A column of finite numbers.
  [[nodiscard]] std::vector<double> numbers(std::string_view column) const;
  // A column of finite numbers that are at least 0.
  [[nodiscard]] std::vector<double> amounts(std::string_view column) const;
  // A column of whole numbers, of size at most 2^53.
  [[nodiscard]] std::vector<std::int64_t> integers(std::string_view column) const;
  // The same, at least 0.
  [[nodiscard]] std::vector<std::size_t> counts(std::string_view column) const;
  // The `id` column, checked to be distinct, or row numbers from 1 if there is none.
  [[nodiscard]] std::vector<std::string> ids() const;

  // Those rows, which keep their lines in messages.
  [[nodiscard]] Table rows(std::span<const std::uint32_t> wanted) const;

  [[nodiscard]] Location location(std::size_t row, std::string_view column) const;

 private:
  std::shared_ptr<const Data> data_;
};

using NamedTables = std::map<std::string, Table, std::less<>>;

}  // namespace normpack
