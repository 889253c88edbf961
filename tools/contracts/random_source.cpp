#include "contracts/random_source.hpp"

#include <algorithm>
#include <cmath>

namespace normpack::contracts {

std::size_t RandomSource::below(std::size_t end) {
  std::size_t thrown = 0;
  if (engine_) {
    thrown = (*engine_)() % end;  // the standard fixes the engine's numbers, but no distribution's
  } else if (throws_.size() < script_.size()) {
    thrown = std::min(script_[throws_.size()], end - 1);
  }
  throws_.push_back(thrown);
  return thrown;
}

double RandomSource::signed_integer(std::size_t highest) {
  const std::size_t thrown = below((2 * highest) + 1);
  const double size = std::ceil(static_cast<double>(thrown) / 2);
  return thrown % 2 == 1 ? size : 0 - size;
}

double RandomSource::amount() {
  if (!scale_) scale_ = below(5);
  switch (*scale_) {
    case 0:
      return whole(4);
    case 1:
      return whole(12);
    case 2:
      return whole(100);
    case 3:
      return whole(40) / 4;
    default:
      return std::pow(whole(30), 2);
  }
}

}  // namespace normpack::contracts
