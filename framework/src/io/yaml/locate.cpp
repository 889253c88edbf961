#include "io/yaml/locate.hpp"

#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

void move_to_line(Value& value, std::size_t line) {
  value.where.line = line;
  for (Value& child : value.children) move_to_line(child, line);
}

}  // namespace

std::string child_field(const std::string& parent, std::string_view key) {
  return (parent.empty() ? parent : parent + ".") + std::string(key);
}

void name_fields(Value& value, const std::string& field) {
  constexpr std::size_t longest = 200;  // each value inside holds a copy
  value.where.field = field;
  for (std::size_t i = 0; i < value.children.size(); ++i) {
    const bool keyed = value.shape == Value::Shape::map;
    const std::string inner =
        child_field(field, keyed ? printable(value.keys[i]) : std::to_string(i));
    name_fields(value.children[i], inner.size() <= longest ? inner : field);
  }
}

Value parse_yaml_at(const std::string& text, const Location& where) {
  Value value = parse_yaml(text, where.file);
  move_to_line(value, where.line);
  name_fields(value, where.field);
  return value;
}

}  // namespace normpack::io
