#pragma once

#include <string_view>

namespace normpack::report {

[[nodiscard]] std::string_view page_style();   // page.css
[[nodiscard]] std::string_view page_script();  // page.js

}  // namespace normpack::report
