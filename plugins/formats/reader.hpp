#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"
#include "normpack/problem.hpp"
#include "scanner.hpp"

// What the readers share.
namespace normpack::formats {

// `file` and `text`, which a Scanner reads, and then the others.
[[nodiscard]] std::vector<Parameter> reader_parameters(const std::vector<Parameter>& others);

[[nodiscard]] Parameter instance_parameter();
// Whether the instance with this number, from 1, is the one to keep.
[[nodiscard]] bool is_wanted(const Arguments& arguments, std::size_t number);
// Once all are counted: rejects a number that the file lacks, and no choice among several.
void require_instance(const Arguments& arguments, std::size_t count);

// An integer of at least 1, on this line or a later one.
[[nodiscard]] std::size_t read_count(Scanner& scanner, std::string_view what);

// The map {type: name}, which messages place at the reader's file.
[[nodiscard]] Value component_named(const Arguments& arguments, const std::string& name);

// Gives the problem the budget "capacity".
void add_capacity(Problem& problem, const Arguments& arguments, const std::string& norm,
                  double limit);

}  // namespace normpack::formats
