#include "report/words.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <initializer_list>
#include <memory>
#include <span>

#include "normpack/reporting.hpp"
#include "report/measures.hpp"
#include "report/numbers.hpp"

namespace normpack::report {
namespace {

const Value no_value;

void read_noun(const Value& words, std::initializer_list<const char*> keys, Noun& noun) {
  for (const char* key : keys) {
    const Value& written = value_at(words, key);
    if (const std::string& one = entry_of(written, 0).text; !one.empty()) noun = Noun(one);
    if (const std::string& many = entry_of(written, 1).text; !many.empty()) noun.many = many;
  }
}

std::string case_folded(std::string_view text) {
  const std::string whole(text);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> folded(
      utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(whole.c_str())), &std::free);
  return folded ? reinterpret_cast<const char*>(folded.get()) : whole;
}

bool is_currency_sign(const std::string& unit) {
  utf8proc_int32_t code = 0;
  const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(unit.data()),
                                       std::ssize(unit), &code);
  return length == std::ssize(unit) && utf8proc_category(code) == UTF8PROC_CATEGORY_SC;
}

// It keeps the digits, so that a bound stays rounded outwards.
std::string times_hundred(std::string number) {
  std::erase(number, ',');
  const bool has_plus = number.starts_with('+');
  double value = 0;
  std::from_chars(number.data() + (has_plus ? 1 : 0), number.data() + number.size(), value);
  return (has_plus ? "+" : "") + in_full(100 * value);
}

}  // namespace

Words::Words(const Config& config) : sense(*config.problem), nouns(*config.problem) {
  read(config.resolved);
}

Words::Words(const StudyRow& row) : sense(row) { read(config_outline(row)); }

void Words::read(const Value& config) {
  nouns.separates_thousands = true;
  const Value& section = value_at(config, "report");
  title = value_at(section, "title").text;
  units_ = value_at(section, "units");
  const Value& shown = value_at(section, "columns");
  for (std::size_t k = 0; !entry_of(shown, k).text.empty(); ++k) {
    columns.push_back(entry_of(shown, k).text);
  }
  const Value& words = value_at(section, "words");
  read_noun(words, {"job", "item", "client"}, nouns.job);
  read_noun(words, {"machine", "facility"}, nouns.machine);
  if (const std::string& word = value_at(words, "size").text; !word.empty()) nouns.size = word;
  if (const std::string& word = value_at(words, "reward").text; !word.empty()) reward = word;
  if (const std::string& word = value_at(words, "objective").text; !word.empty()) objective = word;

  const Value& terms = value_at(config, "minimize");
  const Value& term = entry_of(terms, 0);
  const std::string& weight = value_at(term, "weight").text;
  const bool is_lone = terms.shape != Value::Shape::list || terms.children.size() == 1;
  if (is_lone && (weight.empty() || weight == "1")) {
    lone_term_unit_ = unit_of_measure(*this, value_at(term, "name").text, term);
  }
}

std::string Words::unit() const {
  const std::string own = unit_of(sense.noun());
  return own.empty() ? lone_term_unit_ : own;
}

std::string Words::unit_of(std::string_view name) const {
  if (const Value* exact = units_.find(name)) return exact->text;
  for (std::size_t k = 0; k < units_.keys.size(); ++k) {
    if (is_same_name(units_.keys[k], name)) return units_.children[k].text;
  }
  return "";
}

std::string Words::heading(const std::string& label, std::string_view name) const {
  const std::string own = name == sense.noun() ? unit() : unit_of(name);
  const std::string suffix = " (" + own + ")";
  return own.empty() || own == share_unit || label.ends_with(suffix) ? label : label + suffix;
}

std::string Words::value(double earned) const { return amount(sense.shown(earned)); }

std::string Words::bound(double upper_bound, double earned) const {
  if (!is_known_bound(upper_bound)) return "unknown";
  return upper_bound == earned ? value(earned) : in_full(sense.shown(amount_above(upper_bound)));
}

std::string with_unit(const std::string& number, const std::string& unit) {
  const std::size_t digit = number.find_first_not_of("+-");
  const bool is_number = digit < number.size() && number[digit] >= '0' && number[digit] <= '9';
  if (unit.empty() || !is_number) return number;
  if (is_currency_sign(unit)) return std::string(number).insert(digit, unit);
  return unit == share_unit ? times_hundred(number) + unit : number + " " + unit;
}

std::string in_column(const std::string& number, const std::string& unit) {
  return unit == share_unit ? with_unit(number, unit) : number;
}

bool is_same_name(std::string_view one, std::string_view other) {
  return case_folded(one) == case_folded(other);
}

const Value& value_at(const Value& map, std::string_view key) {
  const Value* found = map.find(key);
  return found != nullptr ? *found : no_value;
}

const Value& entry_of(const Value& section, std::size_t number) {
  const std::span<const Value> entries =
      section.shape == Value::Shape::list ? std::span(section.children) : std::span(&section, 1);
  return number < entries.size() ? entries[number] : no_value;
}

}  // namespace normpack::report
