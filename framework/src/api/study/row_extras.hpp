#pragma once

#include <string>
#include <string_view>

#include "normpack/trace.hpp"

// The layout of a row is fixed, so its sense, the outline of its config and its slots' calls travel
// in its `fingerprint`, each on its own lines.
namespace normpack::api {

// `in_memory` is the hash of the inputs that are not files.
[[nodiscard]] std::string fingerprint_text(const Config& config, std::size_t in_memory);
// That text, of the config that the row was planned for.
[[nodiscard]] std::string_view fingerprint_in(const StudyRow& row);

void add_outline(StudyRow& row, const Config& config);
void add_slot_calls(StudyRow& row, std::string_view slot, std::uint64_t calls);

}  // namespace normpack::api
