#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "normpack/parameter.hpp"
#include "normpack/registry.hpp"
#include "normpack/value.hpp"

namespace normpack::io {

struct TableFormats;

// Checks a map's keys and the form of its values, without opening files or making components.
// Nothing, or a component's bare name, counts as an empty map. A component's `type` is passed over,
// and messages name the component.
void validate(const Value& map, const std::vector<Parameter>& parameters,
              std::string_view component = {});

[[nodiscard]] bool means_infinity(std::string_view text);

// Each reads one value, and throws an InputError unless it is as the parameter declares.
[[nodiscard]] double read_number(const Value& value, const Parameter& parameter);
[[nodiscard]] std::int64_t read_integer(const Value& value, const Parameter& parameter);
[[nodiscard]] std::vector<double> read_numbers(const Value& value, const Parameter& parameter,
                                               const Context& context, const TableFormats& formats);

// Whether [] may be written for a list of components. It then counts as left out.
[[nodiscard]] bool may_be_empty_list(const Parameter& components);

}  // namespace normpack::io
