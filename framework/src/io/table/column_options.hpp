#pragma once

#include "io/table/table_data.hpp"
#include "normpack/value.hpp"

// Each applies one option of {file: ...}, if `source` has it.
namespace normpack::io {

void rename_columns(Table::Data& table, const Value& source);
// A constant replaces the file's column of that name.
void add_constants(Table::Data& table, const Value& source);

}  // namespace normpack::io
