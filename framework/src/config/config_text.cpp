#include "config/config_text.hpp"

#include <optional>
#include <utility>

#include "config/locate.hpp"
#include "results/recorded_config.hpp"
#include "text/decode.hpp"

namespace normpack {

Value parse_config(std::string bytes, const std::string& file) {
  const std::string text = decode(std::move(bytes), file);
  const std::optional<std::string> recorded = config_recorded_in(text, file);
  return recorded ? parse_yaml_at(*recorded, {file, 0, "config"}) : parse_yaml(text, file);
}

}  // namespace normpack
