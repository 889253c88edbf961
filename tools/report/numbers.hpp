#pragma once

#include <string>

// Numbers as the pages show them: with thousands separators, and with an exponent only at the ends
// of a double's range.
namespace normpack::report {

// To ten digits, for what the user wrote and for what is rounded already.
[[nodiscard]] std::string in_full(double value);
// An integer in full. Otherwise four digits, but two decimals from 100 to a million.
[[nodiscard]] std::string amount(double value);
// With as many more digits as tell it from the other, such as its limit.
[[nodiscard]] std::string amount_beside(double value, double other);
// Never below the value, as a bound needs.
[[nodiscard]] double amount_above(double value);

[[nodiscard]] std::string percentage(double share);
// Rounded up, so that "within" it is true.
[[nodiscard]] std::string gap_at_most(double gap);
// Such as "+1,200". What is not finite is "unknown".
[[nodiscard]] std::string with_sign(double change);

}  // namespace normpack::report
