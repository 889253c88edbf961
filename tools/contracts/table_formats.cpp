#include <cstdlib>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "contracts/kinds.hpp"
#include "normpack/table_format.hpp"

namespace normpack::contracts {
namespace {

using CellPlace = std::tuple<std::size_t, std::size_t, std::size_t>;  // sheet, row, column
using ListedCells = std::map<CellPlace, std::pair<CellKind, std::string>>;

struct CheckingSink final : CellSink {
  [[nodiscard]] bool begin_sheet(std::string_view /*name*/) override {
    ++sheets;
    return wants_cells;
  }
  void add(std::size_t row, std::size_t column, CellKind kind, std::string_view text) override {
    if (sheets == 0 || !wants_cells) {
      breach("cells are added only to a sheet that is wanted", "it added {}",
             cell_name(row, column));
    }
    const CellPlace place{sheets - 1, row, column};
    if (!cells.empty() && place <= cells.rbegin()->first) {
      if (is_damaged) throw InputError("out of order");  // as the framework answers
      breach("cells come row by row, from left to right", "{} came too late",
             cell_name(row, column));
    }
    if (!text.empty()) cells.emplace(place, std::pair(kind, text));
    unpacked(text.size() + 1);
  }
  void unpacked(std::size_t bytes) override {
    constexpr std::size_t most_bytes = std::size_t{1} << 24U;
    size += bytes;
    if (size > most_bytes) throw InputError("too large");
  }

  bool wants_cells = true;
  bool is_damaged = false;
  ListedCells cells;
  std::size_t sheets = 0;
  std::size_t size = 0;
};

// The message, if the format refuses the file.
std::optional<std::string> refusal_to_read(const TableFormat& format, const std::string& bytes,
                                           CheckingSink& sink) {
  try {
    static_cast<void>(format.recognises(bytes, false));
    format.read(bytes, sink);
  } catch (const InputError& error) {
    return error.what();
  } catch (const Breach&) {
    throw;
  } catch (...) {
    breach("a malformed file is an InputError", "{}", breach_by_throwing("read()").what());
  }
  return std::nullopt;
}

ListedCells cells_in(const TableFormat& format, const std::string& bytes) {
  CheckingSink sink;
  if (const auto refusal = refusal_to_read(format, bytes, sink)) {
    breach("it reads its own files", "it refused one: {}", *refusal);
  }
  if (!format.recognises(bytes, true)) breach("it reads its own files", "recognises() is false");
  CheckingSink unwilling;
  unwilling.wants_cells = false;
  static_cast<void>(refusal_to_read(format, bytes, unwilling));
  return std::move(sink.cells);
}

std::string check_round_trip(const TableFormat& format, const SheetWriter& writer, Trial& trial) {
  Sheet sheet{.name = "Plan", .columns = {{.name = "id"}, {.name = "size"}}};
  for (std::size_t rows = 1 + trial.random.below(4); rows > 0; --rows) {
    sheet.columns[0].texts.emplace_back(
        trial.random.pick({"a", "007", "=A1", "1e3", "<é> & \"b\"", "two  words", "_x0041_"}));
    sheet.columns[1].numbers.push_back(trial.random.pick({1.0, 0.1, -2.5, 1.0 / 3, 1e300}));
  }
  trial.note("ids: {}; sizes: {}", with_commas(sheet.columns[0].texts),
             shown(sheet.columns[1].numbers));
  std::string bytes =
      answer_of([&] { return writer.write({&sheet, 1}); }, [] { return "write()"; });
  ListedCells cells = cells_in(format, bytes);
  for (std::size_t row = 1; row <= sheet.columns[0].texts.size(); ++row) {
    const auto& [id_kind, id] = cells[{0, row, 0}];
    const std::string& size = cells[{0, row, 1}].second;
    if (id_kind != CellKind::text || id != sheet.columns[0].texts[row - 1] ||
        std::strtod(size.c_str(), nullptr) != sheet.columns[1].numbers[row - 1]) {
      breach("what it writes reads back the same, and texts stay text",
             "row {} reads back as '{}' and '{}'", row, id, size);
    }
  }
  return bytes;
}

}  // namespace

void try_table_format(const Subject& subject, Trial& trial) {
  const auto format = subject.make<TableFormat>();
  std::vector<std::string> files;
  for (const Value& row : subject.recipe().items) {
    const Value* file = row.find("file");
    if (file == nullptr) throw Refusal("the items of a format's sample are rows {file: TEXT}");
    if (cells_in(*format, file->text).empty()) breach("it reads its own files", "it found no cell");
    files.push_back(file->text);
  }
  if (const auto* writer = format->capability<SheetWriter>()) {
    files.push_back(check_round_trip(*format, *writer, trial));
  }
  if (files.empty()) throw Refusal("it has no file to read, such as the items [{file: TEXT}]");

  std::string damaged = files[trial.random.below(files.size())];
  const std::size_t at = trial.random.below(damaged.size());
  const std::size_t cut = trial.random.pick({std::size_t{1}, damaged.size()});
  // ASCII in the place of ASCII keeps a text valid.
  if (format->is_text() && static_cast<unsigned char>(damaged[at]) > '~') return;
  damaged.replace(at, cut, trial.random.pick({"", "x", "9", "\"", "\n"}));
  trial.note("the file is damaged at byte {}", at);
  CheckingSink sink;
  sink.is_damaged = true;
  static_cast<void>(refusal_to_read(*format, damaged, sink));
}

}  // namespace normpack::contracts
