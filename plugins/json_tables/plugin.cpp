#include "normpack/plugin.hpp"

#include <memory>
#include <string>

#include "json_table.hpp"
#include "normpack/table_format.hpp"

namespace normpack::json_tables {
namespace {

// The first two signs, in UTF-8 or UTF-16.
std::string first_signs(std::string_view bytes) {
  std::string signs;
  for (std::size_t at = 0; at < bytes.size() && signs.size() < 2; ++at) {
    if (bytes[at] > ' ' && bytes[at] <= '~') signs += bytes[at];
  }
  return signs;
}

struct Json final : TableFormat {
  // Test runners give their files other names, such as .test_durations.
  [[nodiscard]] bool recognises(std::string_view bytes, bool has_ending) const override {
    const std::string signs = first_signs(bytes);
    // A comment or a Markdown fence may come first.
    if (has_ending) return signs.find_first_of("{[/`") == 0;
    return signs == "{\"" || signs == "[{";
  }
  [[nodiscard]] bool is_text() const override { return true; }
  void read(std::string_view bytes, CellSink& sink) const override { read_json_table(bytes, sink); }
};

}  // namespace
}  // namespace normpack::json_tables

NORMPACK_PLUGIN(registry) {
  registry.add<normpack::TableFormat>(
      {.name = "json",
       .help = "a list of objects, or an object of names and numbers",
       .thread_safe = true,
       .samples = {{.items =
                        R"([{file: '[{"id": "a", "tags": [1, 2]}]'}, {file: '{"a": 2.5}'}])"}}},
      [](const normpack::Arguments&) { return std::make_shared<normpack::json_tables::Json>(); });
}
