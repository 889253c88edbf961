#include <normpack/plugin.hpp>
#include <normpack/table_format.hpp>
#include <sstream>

namespace {

// Columns with blanks between them, as many commands print. A format only lists cells, and
// normpack then reads the numbers, checks the ids and reports each fault with its place.
class Words final : public normpack::TableFormat {
 public:
  [[nodiscard]] bool is_text() const override { return true; }  // so any encoding arrives as UTF-8

  void read(std::string_view bytes, normpack::CellSink& sink) const override {
    if (!sink.begin_sheet("")) return;  // one table, with the headings in its first row
    std::istringstream lines{std::string(bytes)};
    std::size_t row = 0;
    for (std::string line; std::getline(lines, line); ++row) {
      std::istringstream words(line);
      std::size_t column = 0;
      for (std::string word; words >> word; ++column) {
        sink.add(row, column, normpack::CellKind::text, word);
      }
    }
  }
};

}  // namespace

NORMPACK_PLUGIN(registry) {
  registry.add<normpack::TableFormat>(
      {.name = "theirs",
       .help = "columns with blanks between them",
       .thread_safe = true,  // no call changes anything
       // The files that normpack test-plugin tries, whole and damaged.
       .samples = {{.items = R"([{file: "id size\nroof 9\n"}])"}}},
      [](const normpack::Arguments&) { return std::make_shared<Words>(); });
}
