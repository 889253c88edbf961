#pragma once

#include <zip.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "normpack/table_format.hpp"

namespace normpack::workbooks {

[[noreturn]] void refuse_damaged(std::string_view detail);

// The bytes of a part count towards the limits once.
enum class Pass : std::uint8_t { first, second };

// A zip archive in memory. The bytes and the sink must outlive it.
class Archive {
 public:
  Archive(std::string_view bytes, CellSink& sink);

  [[nodiscard]] bool has(const std::string& part) const;
  // Unpacks block by block, and reports each to the sink, so no size in the file is trusted.
  void unpack(const std::string& part, Pass pass,
              const std::function<void(std::string_view)>& take) const;

 private:
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
  CellSink* sink_;
};

struct Part {
  std::string name;
  std::string bytes;
  bool is_compressed = true;
};

// The same parts always give the same bytes.
[[nodiscard]] std::string zipped(std::span<const Part> parts);

}  // namespace normpack::workbooks
