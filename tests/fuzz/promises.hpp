#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

#include "normpack/errors.hpp"
#include "normpack/table.hpp"

namespace normpack::test {

inline void insist(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

inline void may_refuse(const std::function<void()>& read) {
  try {
    read();
  } catch (const InputError& error) {
    insist(*error.what() != '\0', "a refusal has a message");
  }
}

inline void read_columns(const Table& table) {
  may_refuse([&] { insist(table.ids().size() == table.row_count(), "each row has an id"); });
  std::vector<std::string> names = table.column_names();
  names.resize(std::min<std::size_t>(names.size(), 4));
  for (const std::string& name : names) {
    may_refuse([&] {
      const std::vector<double> amounts = table.amounts(name);
      insist(amounts.size() == table.row_count(), "each row has an amount");
      for (const double amount : amounts) {
        insist(std::isfinite(amount) && !std::signbit(amount), "amounts are finite and at least 0");
      }
      if (amounts.empty()) return;
      const std::vector<std::uint32_t> last{static_cast<std::uint32_t>(amounts.size() - 1)};
      insist(table.rows(last).amounts(name)[0] == amounts.back(), "a row reads the same alone");
      std::ignore = table.integers(name);
    });
    may_refuse([&] { std::ignore = table.lists(name); });
  }
}

}  // namespace normpack::test
