#include "io/table/wanted_columns.hpp"

#include <utility>

#include "io/text/unicode.hpp"

namespace normpack::io {
namespace {

thread_local ColumnScope* innermost_column_scope = nullptr;

}  // namespace

ColumnScope::ColumnScope(const WantedColumns& wanted)
    : wanted_(&wanted), outer_(std::exchange(innermost_column_scope, this)) {}

ColumnScope::~ColumnScope() { innermost_column_scope = outer_; }

bool ColumnScope::wants_speed() {
  return innermost_column_scope == nullptr || innermost_column_scope->wanted_->speed;
}

bool ColumnScope::is_named(std::string_view heading) {
  return innermost_column_scope != nullptr &&
         innermost_column_scope->wanted_->named.contains(folded(heading));
}

std::vector<std::string> ColumnScope::amount_columns() {
  std::vector<std::string> names;
  if (innermost_column_scope != nullptr) names = innermost_column_scope->wanted_->amounts;
  names.insert(names.begin(), "size");
  return names;
}

std::vector<double> ColumnScope::sizes_in(const Table& table) {
  try {
    return table.amounts("size");
  } catch (const InputError& error) {
    if (innermost_column_scope == nullptr || innermost_column_scope->wanted_->size) throw;
    innermost_column_scope->fault_in_sizes_ = error.what();
  }
  return std::vector<double>(table.row_count());
}

void ColumnScope::require_sizes() const {
  if (fault_in_sizes_) throw InputError(*fault_in_sizes_);
}

}  // namespace normpack::io
