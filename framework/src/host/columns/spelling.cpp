#include "host/columns/spelling.hpp"

#include <fmt/format.h>

#include <string_view>

#include "io/files/reading_scope.hpp"
#include "io/text/number.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::host {
namespace {

std::string rough_spelling(std::string_view value) {
  if (value.ends_with('.')) value.remove_suffix(1);
  const std::optional<double> number = io::parse_number(value);
  // Longer codes may differ and still round to one number.
  return number && value.size() <= 15 ? fmt::format("{}", *number) : io::folded(value);
}

}  // namespace

std::optional<std::string> look_alikes_among(std::span<const std::string> values,
                                             const std::vector<bool>& wanted) {
  Names spellings;
  std::vector<std::size_t> firsts;  // by spelling
  io::ReadingPace pace;
  for (std::size_t value = 0; value < values.size(); ++value) {
    pace.step();
    const Index spelling = spellings.number(rough_spelling(values[value]));
    if (spelling == firsts.size()) firsts.push_back(value);
    const std::size_t first = firsts[spelling];
    if (first == value || (!wanted.empty() && wanted[first] == wanted[value])) continue;
    return fmt::format("{} and {} count as different values; spell them alike if they are one",
                       io::in_quotes(values[first]), io::in_quotes(values[value]));
  }
  return std::nullopt;
}

Names numbered_ids(std::span<const std::string> ids) {
  Names names;
  std::vector<const std::string*> as_given;  // by number
  for (const std::string& id : ids) {
    const Index number = names.number(io::composed(id));
    if (number == as_given.size()) as_given.push_back(&id);
    if (*as_given[number] == id) continue;
    throw InputError(fmt::format("the id {} is repeated, with its letters encoded in two ways",
                                 io::in_quotes(id)));
  }
  return names;
}

}  // namespace normpack::host
