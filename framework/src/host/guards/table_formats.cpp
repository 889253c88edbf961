#include <exception>
#include <utility>

#include "host/guards/kinds.hpp"
#include "normpack/table_format.hpp"

namespace normpack::host {
namespace {

class GuardedTableFormat final : public Guard<TableFormat, SheetWriter> {
 public:
  using Guard::Guard;

  [[nodiscard]] bool recognises(std::string_view bytes, bool has_ending) const override {
    return watch([&] { return inner->recognises(bytes, has_ending); });
  }
  [[nodiscard]] bool is_text() const override {
    return watch([&] { return inner->is_text(); });
  }
  void read(std::string_view bytes, CellSink& sink) const override {
    with_refusals([&] { inner->read(bytes, sink); });
  }
  [[nodiscard]] std::string write(std::span<const Sheet> sheets) const override {
    std::string bytes;
    with_refusals([&] { bytes = as<SheetWriter>().write(sheets); });
    return bytes;
  }

 private:
  // A malformed file, or a stop from the sink, is not the format's fault.
  template <class Call>
  void with_refusals(const Call& call) const {
    std::exception_ptr refusal;
    watch([&] {
      try {
        call();
      } catch (const InputError&) {
        refusal = std::current_exception();
      } catch (const RunError&) {
        refusal = std::current_exception();
      }
    });
    if (refusal) std::rethrow_exception(refusal);
  }
};

}  // namespace

std::shared_ptr<TableFormat> guard_table_format(std::shared_ptr<const TableFormat> format,
                                                const Watch& watch) {
  return std::make_shared<GuardedTableFormat>(std::move(format), watch);
}

}  // namespace normpack::host
