#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "archive.hpp"

namespace normpack::workbooks {

class Attributes {
 public:
  explicit Attributes(const char** pairs) : pairs_(pairs) {}

  // The first of that name in a namespace whose URI holds `space`; empty if there is none.
  [[nodiscard]] std::string_view text(std::string_view name, std::string_view space = {}) const;
  // An integer below 2^32, or the fallback if it is left out.
  [[nodiscard]] std::size_t count(std::string_view name, std::size_t fallback) const;
  [[nodiscard]] bool is_true(std::string_view name) const {
    return text(name) == "1" || text(name) == "true";
  }

 private:
  const char** pairs_;
};

// Gets elements by their local names, since writers differ in prefixes and namespaces.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(std::string_view name, const Attributes& attributes) = 0;
  virtual void close(std::string_view /*name*/) {}
  virtual void text(std::string_view /*piece*/) {}
};

void parse_part(const Archive& archive, const std::string& part, XmlHandler& handler,
                Pass pass = Pass::first);

inline constexpr std::string_view xml_declaration =
    "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";

// For an element or an attribute. Control codes that XML cannot hold are an InputError.
[[nodiscard]] std::string xml_escaped(std::string_view text);

}  // namespace normpack::workbooks
