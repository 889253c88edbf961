#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "normpack/parameter.hpp"

namespace normpack {

// Hidden from plugins, so that it can grow without breaking them.
struct Parameter::Declaration {
  enum class Type : std::uint8_t {
    number,
    integer,
    text,
    choice,
    numbers,
    table,
    component,
    components,
    any
  };

  [[nodiscard]] static const Declaration& of(const Parameter& parameter) {
    return *parameter.declaration_;
  }
  [[nodiscard]] Parameter parameter() const { return Parameter(*this); }

  Type type = Type::number;
  std::string name;
  std::string help;
  std::string kind = {};   // of a component
  std::string shape = {};  // of `any`
  std::vector<std::string> choices = {};
  std::optional<std::string> default_yaml = {};
  bool required = true;
  bool is_slot = false;
  bool is_role = false;
  double lowest = -std::numeric_limits<double>::infinity();
  bool lowest_excluded = false;
  double highest = std::numeric_limits<double>::infinity();
  bool infinity_allowed = false;
};

using Declaration = Parameter::Declaration;

}  // namespace normpack
