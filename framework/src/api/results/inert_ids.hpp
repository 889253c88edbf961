#pragma once

#include <string>
#include <string_view>
#include <unordered_set>

namespace normpack::api {

// A spreadsheet would run an id such as =1+1, so its cell gets an apostrophe in front. It gets more
// where that would spell another id, so a cell that spells an id always means that id.
class InertIds {
 public:
  // Takes each id of the column, which must outlive this.
  void add(std::string_view id) {
    if (id.starts_with('\'')) taken_.insert(id);
  }

  [[nodiscard]] std::string cell_for(const std::string& id) const {
    if (!is_formula(id)) return id;
    std::string cell = "'" + id;
    while (taken_.contains(cell)) cell.insert(0, 1, '\'');
    return cell;
  }

  // What a cell stands for if it spells no id.
  [[nodiscard]] static std::string_view id_in(std::string_view cell) {
    const std::size_t first = cell.find_first_not_of('\'');
    const bool is_guarded = first != std::string_view::npos && is_formula(cell.substr(first));
    return is_guarded ? cell.substr(first) : cell;
  }

 private:
  static bool is_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    if (first == std::string_view::npos) return false;
    const bool is_negative_number =
        text[0] == '-' && text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
    return !is_negative_number && text.find_first_of("=+-@") == first;
  }

  std::unordered_set<std::string_view> taken_;
};

}  // namespace normpack::api
