#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/table/text_index.hpp"
#include "normpack/arguments.hpp"

namespace normpack::api {

// The column that names a table's rows: `id`, or else the one headed by the noun, such as `job`.
[[nodiscard]] std::optional<std::size_t> id_column(const Table& table, const std::string& noun);
// Its cells, checked to be distinct, or row numbers from 1 if there is no such column.
[[nodiscard]] std::vector<std::string> ids_in(const Table& table,
                                              std::optional<std::size_t> column);

// The jobs or the machines of a fleet: those that a table lists, or else those met in the options.
class IdIndex {
 public:
  // Reads the table at `key`, if there is one.
  IdIndex(const Arguments& arguments, std::string key, std::string noun);

  [[nodiscard]] std::optional<Index> find(std::string_view id) const;
  // Adds an id that is new. If a table lists them all, that is an InputError at `where()`.
  Index number(std::string_view id, const std::function<Location()>& where);
  // Throws "unknown machine ...".
  [[noreturn]] void reject(std::string_view id, const Location& where) const;

  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] const std::string& noun() const { return noun_; }
  [[nodiscard]] bool is_listed() const { return is_listed_; }
  // A row for each of them if they are listed, and otherwise blank.
  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] const std::vector<std::string>& ids() const { return ids_; }

 private:
  void refuse_other_case(std::string_view id, const std::function<Location()>& where);

  std::string key_;
  std::string noun_;
  bool is_listed_;
  Table table_;
  std::vector<std::string> ids_;
  io::TextIndex index_;
  // Of the ids that were met and are not in lower case: each in lower case, and its number.
  std::unordered_map<std::string, Index> folded_;
};

}  // namespace normpack::api
