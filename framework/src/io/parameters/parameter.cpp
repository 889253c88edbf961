#include "normpack/parameter.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "io/parameters/declaration.hpp"
#include "io/parameters/validation.hpp"
#include "io/table/sources.hpp"
#include "io/text/wording.hpp"
#include "normpack/algorithm.hpp"

namespace normpack {
namespace {

Parameter declare(Declaration::Type type, std::string name, std::string help,
                  std::string_view kind = {}) {
  return Declaration{
      .type = type, .name = std::move(name), .help = std::move(help), .kind = std::string(kind)}
      .parameter();
}

template <class Field, class Given>
Parameter with(const Parameter& parameter, Field Declaration::* field, Given value) {
  Declaration changed = Declaration::of(parameter);
  changed.*field = std::move(value);
  return changed.parameter();
}

std::string range_of(const Declaration& parameter) {
  std::string range;
  if (std::isfinite(parameter.lowest)) {
    range =
        fmt::format(" {} {}", parameter.lowest_excluded ? "above" : "at least", parameter.lowest);
  }
  if (std::isfinite(parameter.highest)) {
    range += fmt::format("{} at most {}", range.empty() ? "" : " and", parameter.highest);
  }
  return parameter.infinity_allowed ? range + ", or inf" : range;
}

}  // namespace

Parameter::Parameter(Declaration declaration)
    : declaration_(std::make_shared<Declaration>(std::move(declaration))) {}

Parameter Parameter::number(std::string name, std::string help) {
  return declare(Declaration::Type::number, std::move(name), std::move(help));
}

Parameter Parameter::integer(std::string name, std::string help) {
  return declare(Declaration::Type::integer, std::move(name), std::move(help));
}

Parameter Parameter::text(std::string name, std::string help) {
  return declare(Declaration::Type::text, std::move(name), std::move(help));
}

Parameter Parameter::choice(std::string name, std::vector<std::string> choices, std::string help) {
  return with(declare(Declaration::Type::choice, std::move(name), std::move(help)),
              &Declaration::choices, std::move(choices));
}

Parameter Parameter::numbers(std::string name, std::string help) {
  return declare(Declaration::Type::numbers, std::move(name), std::move(help));
}

Parameter Parameter::table(std::string name, std::string help) {
  return declare(Declaration::Type::table, std::move(name), std::move(help));
}

Parameter Parameter::component(std::string name, std::string_view kind, std::string help) {
  return declare(Declaration::Type::component, std::move(name), std::move(help), kind);
}

Parameter Parameter::components(std::string name, std::string_view kind, std::string help) {
  return declare(Declaration::Type::components, std::move(name), std::move(help), kind);
}

Parameter Parameter::slot(std::string name, std::string_view kind, std::string help) {
  return with(component(std::move(name), kind, std::move(help)).optional(), &Declaration::is_slot,
              true);
}

Parameter Parameter::role(std::string name, std::string help) {
  return with(slot(std::move(name), Algorithm::kind, std::move(help)), &Declaration::is_role, true);
}

Parameter Parameter::any(std::string name, std::string expected, std::string help) {
  return with(declare(Declaration::Type::any, std::move(name), std::move(help)),
              &Declaration::shape, std::move(expected));
}

Parameter Parameter::at_least(double value) const {
  return with(with(*this, &Declaration::lowest, value), &Declaration::lowest_excluded, false);
}

Parameter Parameter::above(double value) const {
  return with(at_least(value), &Declaration::lowest_excluded, true);
}

Parameter Parameter::at_most(double value) const {
  return with(*this, &Declaration::highest, value);
}

Parameter Parameter::or_infinity() const {
  return with(*this, &Declaration::infinity_allowed, true);
}

Parameter Parameter::by_default(std::string yaml) const {
  return with(optional(), &Declaration::default_yaml, std::move(yaml));
}

Parameter Parameter::optional() const { return with(*this, &Declaration::required, false); }

const std::string& Parameter::name() const { return declaration_->name; }
const std::string& Parameter::help() const { return declaration_->help; }
const std::string& Parameter::kind() const { return declaration_->kind; }
bool Parameter::is_required() const { return declaration_->required; }

std::string Parameter::expected() const {
  switch (declaration_->type) {
    case Declaration::Type::number:
      return "a number" + range_of(*declaration_);
    case Declaration::Type::integer:
      return "a whole number" + range_of(*declaration_);
    case Declaration::Type::text:
      return "text";
    case Declaration::Type::choice:
      return "one of " + io::listed(declaration_->choices);
    case Declaration::Type::numbers:
      return "numbers" + range_of(*declaration_) + ": a list, a file's path, or {file, column}";
    case Declaration::Type::table:
      return std::string(io::table_forms);
    case Declaration::Type::component:
      return fmt::format("one {}: a name, or a map with type", kind());
    case Declaration::Type::components:
      return fmt::format("a list of {}{} components",
                         io::may_be_empty_list(*this) ? "" : "one or more ", kind());
    case Declaration::Type::any:
      break;
  }
  return declaration_->shape;
}

std::string Parameter::if_left_out() const {
  if (const auto& yaml = declaration_->default_yaml) return "default " + *yaml;
  if (declaration_->is_slot) return "by default the best that serves";
  return is_required() ? "required" : "optional";
}

}  // namespace normpack
