#pragma once

#include "normpack/arguments.hpp"
#include "normpack/toolkit/groups.hpp"

namespace normpack {

// For a factory that groups by a column: warns if two of the names seem one, such as east and East,
// or 1 and 1.0. Groups that are read from the membership parameters have been checked.
void warn_of_look_alikes(const Arguments& arguments, const Names& names);
void warn_of_look_alikes(const Arguments& arguments, const Groups& groups);

}  // namespace normpack
