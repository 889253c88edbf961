#include "host/columns/lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "io/files/reading_scope.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::host {
namespace {

using List = std::vector<std::string_view>;

// Between those marks. None if the name has no such mark.
List parts_of(std::string_view name, std::string_view marks) {
  List parts;
  if (name.find_first_of(marks) == std::string_view::npos) return parts;
  while (!name.empty()) {
    const std::size_t end = std::min(name.find_first_of(marks), name.size());
    const std::string_view part = io::without_spaces(name.substr(0, end));
    if (!part.empty()) parts.push_back(part);
    name.remove_prefix(std::min(end + 1, name.size()));
  }
  return parts;
}

class ListedNames {
 public:
  explicit ListedNames(const std::vector<List>& lists)
      : has_long_list_(
            std::ranges::any_of(lists, [](const List& list) { return list.size() > 1; })) {
    for (const List& list : lists) names_.insert(list.begin(), list.end());
  }

  [[nodiscard]] bool has(std::string_view name) const { return names_.contains(name); }

  // `own` is the name's cell, where eu beside eu/west is a group with its subgroup.
  bool seems_a_list(std::string_view name, const List& own) {
    const auto stands_alone = [&](std::string_view part) {
      return has(part) && std::ranges::find(own, part) == own.end();
    };
    const List parts = parts_of(name, ",/\\+&\n");
    if (parts.size() > 1) {
      return std::ranges::any_of(parts, [&](std::string_view part) {
        return stands_alone(part) || is_shared(part, name);
      });
    }
    List words = parts_of(name, " \t:");
    std::erase_if(words, [](std::string_view word) { return word == "and" || word == "or"; });
    return words.size() > 1 && std::ranges::all_of(words, stands_alone);
  }

 private:
  // It tells only where no cell has a right separator. Dates share their numbers.
  bool is_shared(std::string_view part, std::string_view name) {
    if (has_long_list_ || (part.front() >= '0' && part.front() <= '9')) return false;
    return first_with_part_.try_emplace(part, name).first->second != name;
  }

  bool has_long_list_;
  std::unordered_set<std::string_view> names_;
  std::unordered_map<std::string_view, std::string_view> first_with_part_;
};

}  // namespace

std::optional<std::string> check_separators(const Table& table, const std::string& column,
                                            const std::vector<List>& lists) {
  ListedNames names(lists);
  std::optional<std::string> warning;
  io::ReadingPace pace;
  for (std::size_t row = 0; row < lists.size(); ++row) {
    for (const std::string_view name : lists[row]) {
      pace.step();
      for (const std::string_view part : parts_of(name, ",")) {
        if (!names.has(part)) continue;
        throw InputError(
            table.location(row, column),
            fmt::format(
                "found {}, and {} is a name by itself elsewhere; expected ; or | between names",
                io::in_quotes(name), io::in_quotes(part)));
      }
      if (warning || !names.seems_a_list(name, lists[row])) continue;
      warning = fmt::format("{} counts as one name; if it lists several, put ; or | between them",
                            io::in_quotes(name));
    }
  }
  return warning;
}

}  // namespace normpack::host
