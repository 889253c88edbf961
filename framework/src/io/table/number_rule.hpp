#pragma once

#include <string>

namespace normpack::io {

// What a column of finite numbers must hold.
struct NumberRule {
  std::string expected;  // completes "expected ..."
  bool at_least_zero = false;
  bool integer = false;
  bool below_thousand = false;  // so that no mark can be grouping thousands
};

}  // namespace normpack::io
