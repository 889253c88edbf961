// Table formats that are written in Python.
#include <variant>

#include "components.hpp"
#include "normpack/table_format.hpp"

namespace normpack::python {
namespace {

class PythonFormat final : public Adapter<TableFormat> {
 public:
  using Adapter::Adapter;

  [[nodiscard]] bool is_text() const override { return is_text_; }

  void read(std::string_view bytes, CellSink& sink) const override {
    using Rows = std::vector<std::vector<std::pair<bool, std::string>>>;  // is a number, and text
    if (!sink.begin_sheet("")) return;
    const auto answer = in_python([&] {
      const py::bytes file(bytes.data(), bytes.size());
      return calls.get().attr("read")(file).cast<std::variant<std::string, Rows>>();
    });
    if (const auto* refusal = std::get_if<std::string>(&answer)) throw InputError(*refusal);
    const Rows& rows = std::get<Rows>(answer);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (std::size_t column = 0; column < rows[row].size(); ++column) {
        const auto& [is_number, text] = rows[row][column];
        sink.add(row, column, is_number ? CellKind::number : CellKind::text, text);
      }
    }
  }

 private:
  bool is_text_ = calls.attribute<bool>("is_text");
};

}  // namespace

void add_format_part(Registry& registry, const PythonPart& part) {
  part.add_if_of_kind<TableFormat, PythonFormat>(registry);
}

}  // namespace normpack::python
