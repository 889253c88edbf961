#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/text_index.hpp"
#include "normpack/arguments.hpp"
#include "normpack/component.hpp"
#include "normpack/table.hpp"

namespace normpack::host {

// A column of the choices or of the machines as text, with its distinct values numbered from 0.
class Labels {
 public:
  Labels(std::span<const std::string> ids, bool of_machines);
  Labels(const Table& table, std::size_t column, bool of_machines);

  [[nodiscard]] bool of_machines() const { return of_machines_; }
  [[nodiscard]] const std::vector<Index>& by_row() const { return by_row_; }
  [[nodiscard]] const std::vector<std::string>& values() const { return values_; }

  [[nodiscard]] std::optional<Index> find(std::string_view text) const;
  // The values that equal `text`, as text or as numbers.
  [[nodiscard]] std::vector<Index> matching(std::string_view text) const;
  // An empty cell in a row that counts is an InputError.
  void require_values(const std::vector<bool>& counts) const;
  // So is an error cell, which could stand for any value, unless one is wanted by its text.
  void refuse_errors(const std::vector<bool>& wanted) const;
  // Warns at `key` of two values that seem one, such as east and East, or 1 and 1.0. If `wanted` is
  // given, by value, only of two that it tells apart.
  void warn_of_look_alikes(const Arguments& keys, std::string_view key,
                           const std::vector<bool>& wanted = {}) const;

 private:
  void add_row(std::string_view text);
  [[nodiscard]] std::multimap<double, Index> numeric_values() const;

  bool of_machines_;
  Table table_;  // blank for ids
  std::size_t column_ = 0;
  std::vector<Index> by_row_;
  std::vector<std::string> values_;
  io::TextIndex index_;
  mutable std::optional<std::multimap<double, Index>> numbers_;
};

}  // namespace normpack::host
