#include "api/results/plan_formats.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "api/config/run_settings.hpp"
#include "host/registry/table_formats.hpp"
#include "io/text/wording.hpp"
#include "normpack/plan_files.hpp"

namespace normpack {

io::TableFormats api::lasting_formats(const Registry& registry) {
  io::TableFormats formats = host::table_formats(registry);
  std::map<std::string, std::shared_ptr<const TableFormat>> made;
  for (const std::string& name : formats.names) made[name] = formats.make(Value::scalar(name));
  formats.make = [made = std::move(made)](const Value& name) { return made.at(name.text); };
  return formats;
}

io::TableFormats api::formats_of(const Config& config) {
  return config.algorithm ? settings_of(*config.algorithm).formats : io::TableFormats();
}

std::shared_ptr<const SheetWriter> sheet_writer_for(const Config& config, const std::string& path) {
  const io::TableFormats formats = api::formats_of(config);
  const std::string name = formats.by_ending(path);
  if (name.empty() || name == "json" || name == "csv" || io::lower_case(path).ends_with(".gz")) {
    return nullptr;
  }
  const std::shared_ptr<const TableFormat> format = formats.make(Value::scalar(name));
  if (const auto* writer = format->capability<SheetWriter>()) return {format, writer};
  throw InputError(fmt::format("cannot write '{}': the table format {} can only be read", path,
                               io::in_quotes(name)));
}

}  // namespace normpack
