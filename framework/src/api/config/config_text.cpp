#include "api/config/config_text.hpp"

#include <optional>
#include <utility>

#include "api/results/recorded_config.hpp"
#include "io/text/decode.hpp"
#include "io/yaml/locate.hpp"

namespace normpack::api {

Value parse_config(std::string bytes, const std::string& file) {
  const std::string text = io::decode(std::move(bytes), file);
  const std::optional<std::string> recorded = config_recorded_in(text, file);
  return recorded ? io::parse_yaml_at(*recorded, {file, 0, "config"}) : parse_yaml(text, file);
}

}  // namespace normpack::api
