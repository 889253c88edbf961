#pragma once

#include <string>
#include <string_view>

#include "io/table/formats.hpp"
#include "normpack/result_files.hpp"

namespace normpack::api {

// As read_earlier_solution, from the file's bytes. Messages call the solution a `noun`.
[[nodiscard]] EarlierSolution earlier_solution_in(const Config& config, std::string bytes,
                                                  const std::string& path, std::string_view noun,
                                                  const io::TableFormats& formats);

}  // namespace normpack::api
