#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "normpack/study.hpp"

// The CSV form of a study's rows, written and read in one place so that the two agree.
namespace normpack::api {

// The varied key of a sweep, or nothing for a comparison.
using StudyKey = std::optional<std::string>;

[[nodiscard]] std::string study_table(const StudyKey& key, const std::vector<StudyRow>& rows);

// The rows of a file that an earlier study may have written.
class EarlierRows {
 public:
  // A file that is missing, or is no such table, has none.
  EarlierRows(const std::string& path, StudyKey key);

  // The planned run's row, if it ran to its end on the same input and has not been edited.
  [[nodiscard]] std::optional<StudyRow> take(const StudyRow& planned);
  // Whether the file holds anything but unfinished runs and the rows taken.
  [[nodiscard]] bool holds_more() const { return is_foreign_ || !rows_.empty(); }

 private:
  StudyKey key_;
  std::multimap<std::string, std::map<std::string, std::string>> rows_;  // by label
  bool is_foreign_ = false;
};

}  // namespace normpack::api
