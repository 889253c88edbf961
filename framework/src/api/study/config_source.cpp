#include "api/study/config_source.hpp"

#include <boost/container_hash/hash.hpp>

#include "api/config/report_section.hpp"
#include "api/results/recorded_config.hpp"
#include "io/table/table_data.hpp"

namespace normpack::api {

ConfigSource::ConfigSource(const Registry& registry, const StudyInputs& inputs)
    : registry_(&registry), inputs_(&inputs) {
  const auto add = [&](std::string_view text) {
    boost::hash_combine(hash_, std::hash<std::string_view>{}(text));
  };
  for (const auto& [name, config] : inputs.configs) {
    add(name);
    add(json_of(without_report(config)));
  }
  for (const auto& [name, table] : inputs.tables) {
    add(name);
    const Table::Data& data = *Table::Data::of(table);
    for (std::size_t column = 0; column < data.columns.size(); ++column) {
      add(data.columns[column]);
      for (std::size_t row = 0; row < table.row_count(); ++row) add(data.at(row, column));
    }
  }
}

Config ConfigSource::read(Registry& own, const std::string& name, ConfigOptions options) const {
  options.tables = inputs_->tables;
  const auto found = inputs_->configs.find(name);
  return found != inputs_->configs.end() ? make_config(own, found->second, options)
                                         : load_config(own, name, options);
}

}  // namespace normpack::api
