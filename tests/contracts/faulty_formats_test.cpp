#include <doctest/doctest.h>

#include <sstream>
#include <stdexcept>

#include "faults.hpp"
#include "normpack/table_format.hpp"

// NOLINTBEGIN(misc-multiple-inheritance): it is an interface with a fault mixed in
namespace normpack::test {
namespace {

// A line for each id, and one for each size, under a mark.
struct FaultyFormat : TableFormat, SheetWriter, WithFault {
  using WithFault::WithFault;

  void read(std::string_view bytes, CellSink& sink) const override {
    if (!bytes.starts_with("mark\n")) {
      if (has("throws")) throw std::out_of_range("no mark");
      throw InputError("no mark");
    }
    if (!sink.begin_sheet("") && !has("insists")) return;
    std::istringstream lines{std::string(bytes.substr(5))};
    std::size_t cell = 2;
    for (std::string line; std::getline(lines, line); ++cell) {
      sink.add(cell / 2, (cell + slip("order")) % 2, CellKind::text, line);
    }
  }

  [[nodiscard]] std::string write(std::span<const Sheet> sheets) const override {
    std::ostringstream text;
    text.precision(has("rounds") ? 6 : 17);
    const std::vector<Table::Column>& columns = sheets[0].columns;
    for (std::size_t row = 0; row < columns[0].texts.size(); ++row) {
      text << columns[0].texts[row] << '\n' << columns[1].numbers[row] << '\n';
    }
    return "mark\n" + text.str();
  }
};

TEST_CASE("a faulty table format is caught") {
  check_faults<TableFormat, FaultyFormat>({{"throws", "a malformed file is an InputError"},
                                           {"insists", "only to a sheet that is wanted"},
                                           {"order", "from left to right"},
                                           {"rounds", "reads back the same"}});
}

}  // namespace
}  // namespace normpack::test
// NOLINTEND(misc-multiple-inheritance)
