#include "api/config/config_text.hpp"

#include <optional>
#include <utility>

#include "api/results/recorded_config.hpp"
#include "io/text/decode.hpp"
#include "io/yaml/locate.hpp"

namespace normpack::api {

Value parse_config(std::string bytes, const std::string& file, std::vector<io::FileHash>* tables) {
  const std::string text = io::decode(std::move(bytes), file);
  const std::optional<RecordedConfig> recorded = config_recorded_in(text, file);
  if (!recorded) return parse_yaml(text, file);
  if (tables != nullptr) *tables = recorded->tables;
  return io::parse_yaml_at(recorded->json, {file, 0, "config"});
}

}  // namespace normpack::api
