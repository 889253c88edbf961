#include "normpack/value.hpp"

#include <algorithm>
#include <utility>

namespace normpack {

Value Value::scalar(std::string text) {
  Value value;
  value.shape = Shape::scalar;
  value.text = std::move(text);
  return value;
}

const Value* Value::find(std::string_view key) const {
  const auto found = std::ranges::find(keys, key);
  return found == keys.end() ? nullptr : &children[found - keys.begin()];
}

Value& Value::set(std::string_view key, Value child) {
  if (shape != Shape::map) children.clear();
  shape = Shape::map;
  text.clear();
  const auto found = std::ranges::find(keys, key);
  if (found != keys.end()) return children[found - keys.begin()] = std::move(child);
  keys.emplace_back(key);
  return children.emplace_back(std::move(child));
}

}  // namespace normpack
