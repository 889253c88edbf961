#include "api/results/recorded_config.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "api/results/json_format.hpp"
#include "api/results/table_hashes.hpp"
#include "io/text/number.hpp"

namespace normpack::api {
namespace {

std::string json_text(const std::string& text) { return compact(nlohmann::json(text)); }

// Only text that a number would be written as becomes one, so that the id 007 stays as it is.
bool is_plain_number(const std::string& text) {
  const std::optional<double> number = io::parse_number(text);
  return number && text != "-0" && fmt::format("{}", *number) == text;
}

std::string json_of_part(const WiredPart& part, double epsilon) {
  std::string json = fmt::format(R"({{"key":{},"kind":{},"name":{},"library":{},"default":{})",
                                 json_text(part.key), json_text(part.kind), json_text(part.name),
                                 json_text(part.library), part.is_default);
  if (part.factor) json += fmt::format(R"(,"factor":{})", part.factor->at(epsilon));
  if (part.violation) json += fmt::format(R"(,"violation":{})", part.violation->at(epsilon));
  if (!part.guarantee.empty()) json += R"(,"guarantee":)" + json_text(part.guarantee);
  return json + "}";
}

// A result opens with its format, a key that no config has.
bool opens_as_a_result(std::string_view bytes) {
  const std::size_t brace = bytes.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  if (brace == std::string_view::npos || bytes[brace] != '{') return false;
  bytes.remove_prefix(std::min(bytes.size(), bytes.find_first_not_of(" \t\r\n", brace + 1)));
  return bytes.starts_with(R"("format")");
}

}  // namespace

std::string json_of(const Value& value) {
  if (value.shape == Value::Shape::empty) return "null";
  if (value.shape == Value::Shape::scalar) {
    return is_plain_number(value.text) ? value.text : json_text(value.text);
  }
  const bool is_map = value.shape == Value::Shape::map;
  std::string json = is_map ? "{" : "[";
  for (std::size_t i = 0; i < value.children.size(); ++i) {
    if (i > 0) json += ',';
    if (is_map) json += json_text(value.keys[i]) + ':';
    json += json_of(value.children[i]);
  }
  return json + (is_map ? '}' : ']');
}

std::string wiring_json(const Config& config) {
  std::string json = "[";
  for (const WiredPart& part : config.parts) {
    if (json.size() > 1) json += ',';
    json += json_of_part(part, config.options.epsilon);
  }
  return json + "]";
}

std::optional<RecordedConfig> config_recorded_in(const std::string& bytes,
                                                 const std::string& file) {
  using Tree = nlohmann::ordered_json;
  if (!opens_as_a_result(bytes)) return std::nullopt;
  const Location where{file, 0, ""};
  const auto keep_the_config = [&](int depth, Tree::parse_event_t event, const Tree& parsed) {
    constexpr int deepest = 200;  // writing it out again recurses
    if (depth > deepest) throw InputError(where, "this result is nested too deeply");
    return depth != 1 || event != Tree::parse_event_t::key || parsed == "config" ||
           parsed == "tables";
  };
  const Tree result = Tree::parse(bytes, keep_the_config, false);
  if (result.is_discarded() || !result.contains("config")) {
    throw InputError(where, "this looks like a result, but it is damaged or records no config");
  }
  return RecordedConfig{result["config"].dump(), table_hashes_in(nlohmann::json(result), file)};
}

}  // namespace normpack::api
