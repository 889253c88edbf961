#include "api/results/table_hashes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "api/config/run_settings.hpp"
#include "api/results/json_format.hpp"
#include "normpack/result_files.hpp"

namespace normpack {

std::vector<std::string> changed_tables(const Config& config) {
  return config.algorithm ? api::settings_of(*config.algorithm).changed_tables
                          : std::vector<std::string>();
}

std::vector<io::FileHash> api::table_hashes_of(const Config& config) {
  return config.algorithm ? settings_of(*config.algorithm).tables : std::vector<io::FileHash>();
}

std::string api::tables_json(std::span<const io::FileHash> hashes) {
  nlohmann::ordered_json list = nlohmann::ordered_json::array();
  for (const auto& [file, bytes, crc32] : hashes) {
    list.push_back({{"file", file}, {"bytes", bytes}, {"crc32", crc32}});
  }
  return compact(list);
}

std::vector<io::FileHash> api::table_hashes_in(const nlohmann::json& result,
                                               const std::string& file) {
  std::vector<io::FileHash> hashes;
  if (!result.contains("tables")) return hashes;
  try {
    for (const nlohmann::json& table : result["tables"]) {
      hashes.push_back({table.at("file").get<std::string>(), table.at("bytes").get<std::uint64_t>(),
                        table.at("crc32").get<std::string>()});
    }
  } catch (const nlohmann::json::exception&) {
    throw InputError({file, 0, "tables"}, "expected a list of objects with file, bytes and crc32");
  }
  return hashes;
}

std::vector<std::string> api::changes_between(std::span<const io::FileHash> recorded,
                                              std::span<const io::FileHash> read,
                                              const Config& config) {
  const Value* written = config.resolved.find("folder");
  const std::filesystem::path folder = written != nullptr ? written->text : "";
  const auto place_of = [&](const io::FileHash& hash) {
    return (folder / hash.file).lexically_normal();
  };
  std::vector<std::string> changes;
  for (const io::FileHash& now : read) {
    const auto then = std::ranges::find(recorded, place_of(now), place_of);
    if (then == recorded.end() || (then->bytes == now.bytes && then->crc32 == now.crc32)) continue;
    changes.push_back(fmt::format("'{}' has changed since the result was written", now.file));
  }
  return changes;
}

}  // namespace normpack
