#include "contracts/random_source.hpp"

#include <algorithm>
#include <cmath>

namespace normpack::contracts {

std::size_t RandomSource::below(std::size_t end) {
  std::size_t drawn = 0;
  if (engine_) {
    drawn = (*engine_)() % end;  // the standard fixes the engine's numbers, but no distribution's
  } else if (draws_.size() < script_.size()) {
    drawn = std::min(script_[draws_.size()], end - 1);
  }
  draws_.push_back(drawn);
  return drawn;
}

double RandomSource::signed_integer(std::size_t highest) {
  const std::size_t drawn = below((2 * highest) + 1);
  const double size = std::ceil(static_cast<double>(drawn) / 2);
  return drawn % 2 == 1 ? size : 0 - size;
}

double RandomSource::amount() {
  if (!scale_) scale_ = below(5);
  switch (*scale_) {
    case 0:
      return integer(4);
    case 1:
      return integer(12);
    case 2:
      return integer(100);
    case 3:
      return integer(40) / 4;
    default:
      return std::pow(integer(30), 2);
  }
}

}  // namespace normpack::contracts
