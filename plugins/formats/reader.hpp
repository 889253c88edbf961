#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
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

// The OR-Library's form: a number that stands alone on the first line counts the instances. Each
// starts with its number of `things`, which `read` is given, and ends with its capacities. `hint`
// is for a file with no count that goes on after them.
template <class Read>
[[nodiscard]] auto read_counted(Scanner& scanner, const Arguments& arguments,
                                std::string_view things, Read read, std::string_view hint = "") {
  const std::size_t first =
      read_count(scanner, fmt::format("the number of instances or of {}", things));
  const bool is_counted = scanner.peek().empty();
  const std::size_t count = is_counted ? first : 1;
  decltype(read(first, is_counted)) wanted;
  for (std::size_t number = 1; number <= count; ++number) {
    const std::string what =
        fmt::format("the number of {} of instance {} of {}", things, number, count);
    auto instance = read(is_counted ? read_count(scanner, what) : first, is_counted);
    if (is_wanted(arguments, number)) wanted = std::move(instance);
  }
  if (scanner.seek_word()) {
    scanner.reject(scanner.peek(),
                   fmt::format("the end of the file after the capacities of instance {}{}", count,
                               is_counted ? "" : hint));
  }
  require_instance(arguments, count);
  return wanted;
}

// A warning about what `file` or `text` holds.
void warn_of_file(const Arguments& arguments, const std::string& message);

// The map {type: name}, which messages place at the reader's file.
[[nodiscard]] Value component_named(const Arguments& arguments, const std::string& name);

// Gives the problem the budget "capacity".
void add_capacity(Problem& problem, const Arguments& arguments, const std::string& norm,
                  double limit);

}  // namespace normpack::formats
