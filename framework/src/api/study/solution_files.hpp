#pragma once

#include <string>
#include <vector>

#include "api/study/study_table.hpp"
#include "api/study/study_task.hpp"

// The folder of StudyOptions::solutions, in which each row has a file of its own.
namespace normpack::api {

// Makes the folder, and gives each task its solution_file. One that cannot be written, or is
// among `inputs`, is an InputError.
void name_solution_files(const std::string& folder, const StudyKey& key,
                         const std::vector<std::string>& inputs, std::vector<StudyTask>& tasks);

// Of a task whose row an earlier study wrote. False unless its file holds a feasible solution
// that earns the row's reward.
[[nodiscard]] bool recover_solution(const ConfigSource& configs, StudyTask& task,
                                    const StudyOptions& options);

// `rows` are those of the tasks that are done, and one may name another's file for having taken
// its solution. Afterwards each names its own, or none. Returns why a file could not be written.
[[nodiscard]] std::optional<std::string> write_solution_files(std::vector<StudyTask>& tasks,
                                                              std::vector<StudyRow>& rows,
                                                              const StudyOptions& options);

}  // namespace normpack::api
