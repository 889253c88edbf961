#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "normpack/study.hpp"

// What the pages of a sweep and of a comparison both say of their rows.
namespace normpack::report {

// Whether the run ended with figures and no failure. Only such rows are drawn or summed up.
[[nodiscard]] bool is_sound(const StudyRow& row);

// Nothing if every run that was asked for has a row.
[[nodiscard]] std::string missing_runs(std::size_t made, std::size_t asked);

// Each warning of the rows' configs, once. One that only some rows have begins with their configs,
// or in a sweep with their values.
[[nodiscard]] std::vector<std::string> config_warnings(const std::vector<StudyRow>& rows);
[[nodiscard]] std::string warnings_part(const std::vector<StudyRow>& rows);
// The row's notes, less those warnings.
[[nodiscard]] std::string run_notes(const StudyRow& row);

// The runs that failed or could not serve their problem, with each reason once.
[[nodiscard]] std::string failures_section(const std::vector<StudyRow>& rows,
                                           const std::string& label_heading, bool names_configs);

}  // namespace normpack::report
