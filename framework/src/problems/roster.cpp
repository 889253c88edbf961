#include "problems/roster.hpp"

#include <fmt/core.h>

#include <utility>

#include "model/indices.hpp"
#include "table/join.hpp"
#include "text/unicode.hpp"
#include "text/wording.hpp"

namespace normpack {

std::optional<std::size_t> id_column(const Table& table, const std::string& noun) {
  const Table::Data& data = *Table::Data::of(table);
  if (const std::optional<std::size_t> column = data.find("id")) return column;
  const std::optional<std::size_t> column = data.find(noun);
  return column ? column : data.find_optional("id");
}

std::vector<std::string> ids_in(const Table& table, std::optional<std::size_t> column) {
  const std::vector<Index> rows = indices_below(table.row_count());
  Join only_ids(table, rows);
  if (column) only_ids.add_column("id", table, *column, rows);
  return only_ids.table().ids();
}

Roster::Roster(const Arguments& arguments, std::string key, std::string noun)
    : key_(std::move(key)), noun_(std::move(noun)), is_listed_(arguments.has(key_)) {
  if (!is_listed_) return;
  table_ = arguments.table(key_);
  ids_ = ids_in(table_, id_column(table_, noun_));
  index_ = TextIndex(ids_.size());
  for (const std::string& id : ids_) index_.add(TextIndex::hash_of(id));
}

std::optional<Index> Roster::find(std::string_view id) const {
  return index_.find(id, TextIndex::hash_of(id), ids_);
}

Index Roster::number(std::string_view id, const std::function<Location()>& where) {
  if (const std::optional<Index> known = find(id)) return *known;
  if (is_listed_) reject(id, where());
  refuse_other_case(id, where);
  index_.add(TextIndex::hash_of(ids_.emplace_back(id)));
  return static_cast<Index>(ids_.size() - 1);
}

// A slip of the shift key would otherwise make two of one.
void Roster::refuse_other_case(std::string_view id, const std::function<Location()>& where) {
  const std::string lower = folded(id);
  const auto next = static_cast<Index>(ids_.size());
  Index twin = lower == id ? next : find(lower).value_or(next);
  if (const auto known = folded_.find(lower); known != folded_.end()) twin = known->second;
  if (twin != next) {
    throw InputError(where(),
                     fmt::format("the {} {} differs from {} only in case; write them alike, or "
                                 "list both in the table `{}` if they are two",
                                 noun_, in_quotes(id), in_quotes(ids_[twin]), key_));
  }
  if (lower != id) folded_.emplace(lower, next);
}

void Roster::reject(std::string_view id, const Location& where) const {
  std::string message = fmt::format("unknown {} {}{}", noun_, in_quotes(id), suggestion(id, ids_));
  if (is_listed_) {
    const bool has_ids = id_column(table_, noun_) || ids_.empty();
    message += fmt::format("; the table of {} has no {}", key_,
                           has_ids ? "such id" : "column id, so they are numbered from 1");
  }
  throw InputError(where, message);
}

}  // namespace normpack
