#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/oracles/milp_solver.hpp"

namespace normpack::mip {

// A model with names that LP and MPS files allow. Each column starts at 0, and each row has an
// upper limit or is an equation.
class NamedModel : public LinearModel {
 public:
  // Any text as part of a name: percent-encoded, or if that is too long, # and a number.
  [[nodiscard]] std::string spelled(std::string_view text);
  // "kind(text)"
  [[nodiscard]] std::string label(std::string_view kind, std::string_view text);

  // Names all that have no name yet. A label that was used before gains _2, _3 and so on.
  void name_new_columns(const std::string& label);
  void name_new_rows(const std::string& label);

  // Lines for a comment, which give the texts that the numbers stand for.
  [[nodiscard]] std::vector<std::string> legend() const;

  std::vector<std::string> column_names;
  std::vector<std::string> row_names;

 private:
  void name_up_to(std::size_t count, const std::string& label, std::vector<std::string>& names);

  std::map<std::string, std::size_t> uses_;        // by label
  std::map<std::string, std::size_t> long_texts_;  // encoded, with their numbers
};

}  // namespace normpack::mip
