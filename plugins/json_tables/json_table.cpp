#include "json_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "normpack/errors.hpp"

namespace normpack::json_tables {
namespace {

struct Member {
  std::string column;
  CellKind kind = CellKind::text;
  std::string text = {};
};

using Row = std::vector<Member>;

// Streams the rows. A parsed document would lose repeated keys, and the digits of long numbers.
class RowParser final : public nlohmann::json::json_sax_t {
 public:
  explicit RowParser(std::function<void(Row&)> take) : take_(std::move(take)) {}

  bool null() override { return scalar(CellKind::text, ""); }
  bool boolean(bool value) override { return scalar(CellKind::text, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override {
    return scalar(CellKind::number, std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return scalar(CellKind::number, std::to_string(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& written) override {
    std::string text = written;
    std::ranges::replace(text, ',', '.');  // the library puts in the locale's decimal mark
    return scalar(CellKind::number, text);
  }
  bool string(string_t& value) override { return scalar(CellKind::text, value); }
  bool binary(binary_t& /*value*/) override { return false; }

  bool key(string_t& name) override {
    if (depth_ <= in_row) row_.push_back({.column = depth_ == in_row ? name : "id"});
    if (depth_ == in_table) row_.back().text = name;
    return true;
  }

  bool start_object(std::size_t /*size*/) override {
    if (depth_++ >= in_row) make_nested();
    return true;
  }
  bool start_array(std::size_t /*size*/) override {
    if (depth_ == in_table) refuse_shape("a list in the place of a row");
    if (depth_++ > in_row) make_nested();
    return true;
  }
  bool end_object() override { return --depth_ != in_table || end_row(); }
  bool end_array() override {
    --depth_;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    constexpr std::size_t longest = 200;
    const std::string_view message = error.what();
    throw InputError(
        fmt::format("this is not valid JSON: {}", message.substr(message.find(' ') + 1, longest)));
  }

 private:
  static constexpr std::size_t in_table = 1;  // depths
  static constexpr std::size_t in_row = 2;

  [[noreturn]] static void refuse_shape(std::string_view found) {
    throw InputError(fmt::format(
        R"(found {}, expected a table such as [{{"id": "a", "size": 4}}] or {{"a": 4, "b": 2.5}})",
        found));
  }

  // A fault only if something reads that column.
  void make_nested() {
    row_.back().kind = CellKind::error;
    row_.back().text = "nested value";
  }

  bool scalar(CellKind kind, const std::string& text) {
    if (depth_ < in_table) refuse_shape("a single value");
    if (depth_ == in_table) row_.push_back({.column = "size"});
    Member& cell = row_.back();
    if (depth_ <= in_row) {
      cell.kind = kind;
      cell.text = text;
    } else if (cell.kind != CellKind::error) {  // a list of names
      cell.text += cell.text.empty() ? text : ";" + text;
      if (text.find_first_of(";|") == std::string::npos) return true;
      cell.kind = CellKind::error;
      cell.text = "a name with ; or | in a list";
    }
    return depth_ != in_table || end_row();
  }

  bool end_row() {
    take_(row_);
    row_.clear();
    return true;
  }

  std::function<void(Row&)> take_;
  Row row_;
  std::size_t depth_ = 0;
};

void for_each_row(std::string_view text, std::function<void(Row&)> take) {
  RowParser parser(std::move(take));
  nlohmann::json::sax_parse(text, &parser, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
}

}  // namespace

void read_json_table(std::string_view text, CellSink& sink) {
  if (!sink.begin_sheet("")) return;
  std::unordered_map<std::string, std::size_t> places;
  for_each_row(text, [&](const Row& row) {
    for (const Member& cell : row) {
      const auto [place, is_new] = places.try_emplace(cell.column, places.size());
      if (is_new) sink.add(0, place->second, CellKind::text, cell.column);
    }
    sink.unpacked(row.size());  // which heeds a stop
  });

  std::size_t line = 0;
  for_each_row(text, [&](Row& row) {
    ++line;
    const auto place_of = [&](const Member& cell) { return places.at(cell.column); };
    std::ranges::sort(row, {}, place_of);
    if (const auto twice = std::ranges::adjacent_find(row, {}, &Member::column);
        twice != row.end()) {
      throw InputError(fmt::format("row {} gives its '{:.60}' twice", line, twice->column));
    }
    for (const Member& cell : row) sink.add(line, place_of(cell), cell.kind, cell.text);
  });
}

}  // namespace normpack::json_tables
