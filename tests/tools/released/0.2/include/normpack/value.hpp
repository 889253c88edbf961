#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/errors.hpp"

namespace normpack {

// A node of a config. Scalars stay text until a parameter gives them a type, so the id 007 keeps
// its zeros.
struct Value {
  enum class Shape : std::uint8_t { empty, scalar, list, map };

  Shape shape = Shape::empty;
  std::string text;               // of a scalar
  std::vector<Value> children;    // of a list or a map
  std::vector<std::string> keys;  // of a map, one for each child
  Location where;

  [[nodiscard]] static Value scalar(std::string text);

  // The child of a map, or null.
  [[nodiscard]] const Value* find(std::string_view key) const;
  // Makes this a map, and adds or replaces that child.
  Value& set(std::string_view key, Value child);
};

// Reads one YAML document; `file` names it in messages. Repeated keys are an InputError.
[[nodiscard]] Value parse_yaml(const std::string& text, const std::string& file = "config");

}  // namespace normpack
