#include "io/parameters/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "io/parameters/declaration.hpp"
#include "io/table/sources.hpp"
#include "io/text/number.hpp"
#include "io/text/wording.hpp"
#include "io/text/written_number.hpp"

namespace normpack::io {
namespace {

using Shape = Value::Shape;
using Type = Declaration::Type;

bool in_range(double number, const Parameter& parameter) {
  const Declaration& declared = Declaration::of(parameter);
  return number <= declared.highest &&
         (declared.lowest_excluded ? number > declared.lowest : number >= declared.lowest);
}

bool is_path_or_collection(const Value& value) {
  if (value.shape != Shape::scalar) return value.shape != Shape::empty;
  return !value.text.empty() && !parse_number(value.text);
}

bool has_declared_shape(const Value& value, const Parameter& parameter) {
  const Declaration& declared = Declaration::of(parameter);
  switch (declared.type) {
    case Type::numbers:
    case Type::table:
      return is_path_or_collection(value);
    case Type::component:
      return value.shape == Shape::empty ? declared.is_slot : value.shape != Shape::list;
    case Type::components:
      return value.shape == Shape::list &&
             (!value.children.empty() || may_be_empty_list(parameter));
    case Type::any:
      return true;
    default:
      return !value.text.empty();
  }
}

void validate_value(const Value& value, const Parameter& parameter) {
  const Declaration& declared = Declaration::of(parameter);
  if (!has_declared_shape(value, parameter)) reject_value(value, parameter.expected());
  if (declared.type == Type::number) static_cast<void>(read_number(value, parameter));
  if (declared.type == Type::integer) static_cast<void>(read_integer(value, parameter));
  if (declared.type == Type::choice && std::ranges::count(declared.choices, value.text) == 0) {
    reject_value(value, parameter.expected() + suggestion(value.text, declared.choices));
  }
  if (declared.type == Type::components) {
    const Parameter one = Parameter::component("", parameter.kind(), "");
    for (const Value& part : value.children) validate_value(part, one);
  }
}

std::vector<std::string> names_of(const std::vector<Parameter>& parameters) {
  std::vector<std::string> names;
  names.reserve(parameters.size());
  for (const Parameter& parameter : parameters) names.push_back(parameter.name());
  return names;
}

[[noreturn]] void reject_key(const std::string& key, const Value& value,
                             const std::vector<std::string>& names, std::string_view component) {
  std::string message = "unknown key " + in_quotes(key) + suggestion(key, names);
  if (component.empty()) {
    message += "; expected " + listed(names);
  } else {
    message += fmt::format("; {} takes {}", component, names.empty() ? "none" : listed(names));
  }
  if (value.shape == Shape::empty && key.find_first_of("0123456789") == 0) {
    message += ". A comma ends a value here, so write a number like 1234.5";
  } else if (key.find(':') != std::string::npos) {
    message += ". A colon needs a space after it";
  }
  throw InputError(value.where, message);
}

}  // namespace

void validate(const Value& map, const std::vector<Parameter>& parameters,
              std::string_view component) {
  const std::vector<std::string> names = names_of(parameters);
  if (component.empty() && map.shape != Shape::map && map.shape != Shape::empty) {
    reject_value(map, "a map with the keys " + listed(names));
  }
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    if (!component.empty() && map.keys[i] == "type") continue;
    const auto parameter = std::ranges::find(parameters, map.keys[i], &Parameter::name);
    if (parameter == parameters.end()) reject_key(map.keys[i], map.children[i], names, component);
    validate_value(map.children[i], *parameter);
  }
  for (const Parameter& parameter : parameters) {
    if (!parameter.is_required() || map.find(parameter.name()) != nullptr) continue;
    std::string message = fmt::format("the key '{}' ({}) is missing; expected {}", parameter.name(),
                                      parameter.help(), parameter.expected());
    if (map.shape == Shape::scalar) {
      message += fmt::format(". Write {{type: {}, {}: ...}}", component, parameter.name());
    }
    throw InputError(map.where, message);
  }
}

bool may_be_empty_list(const Parameter& components) {
  return !components.is_required() && !Declaration::of(components).default_yaml;
}

bool means_infinity(std::string_view text) {
  const std::string word = lower_case(text);
  return word == "inf" || word == ".inf" || word == "infinity";
}

double read_number(const Value& value, const Parameter& parameter) {
  if (Declaration::of(parameter).infinity_allowed && means_infinity(value.text)) {
    return std::numeric_limits<double>::infinity();
  }
  const std::optional<double> number = parse_lone_number(value.text);
  if (!number || !in_range(*number, parameter)) {
    reject_value(value, parameter.expected() + lone_number_advice(value.text));
  }
  return *number;
}

std::int64_t read_integer(const Value& value, const Parameter& parameter) {
  std::int64_t integer = 0;
  const char* end = value.text.data() + value.text.size();
  const auto read = std::from_chars(value.text.data(), end, integer);
  if (read.ec == std::errc{} && read.ptr == end &&
      in_range(static_cast<double>(integer), parameter)) {
    return integer;
  }
  const double number = read_number(value, parameter);  // such as 1e6
  if (number != std::floor(number)) reject_value(value, parameter.expected());
  if (std::abs(number) >= 0x1p63) reject_value(value, parameter.expected() + ", below 2^63");
  return static_cast<std::int64_t>(number);
}

std::vector<double> read_numbers(const Value& value, const Parameter& parameter,
                                 const Context& context, const TableFormats& formats) {
  Declaration each = Declaration::of(parameter);
  each.type = Type::number;
  const Parameter one = each.parameter();
  std::vector<double> numbers;
  if (value.shape == Shape::list) {
    for (const Value& child : value.children) numbers.push_back(read_number(child, one));
    return numbers;
  }
  const auto [table, column] = load_number_column(value, context, formats);
  numbers = table.numbers(column, {one.expected()});
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    if (!in_range(numbers[row], one)) table.reject(row, column, one.expected());
  }
  return numbers;
}

}  // namespace normpack::io
