#include "auto/profile/region.hpp"

#include <algorithm>
#include <utility>

namespace normpack::automatic {

Branch Branch::opposite() const {
  Branch other = *this;
  switch (kind) {
    case Kind::at_most:
      other.kind = Kind::more_than;
      break;
    case Kind::more_than:
      other.kind = Kind::at_most;
      break;
    case Kind::take:
      other.kind = Kind::leave;
      break;
    case Kind::leave:
      other.kind = Kind::take;
      break;
  }
  return other;
}

Region::Region(std::vector<Index> ceilings)
    : floor(ceilings.size()), ceiling(std::move(ceilings)), choices(ceiling.size() - 1) {}

void Region::apply(const Branch& branch) {
  switch (branch.kind) {
    case Branch::Kind::at_most:
      ceiling[branch.rank] = std::min(ceiling[branch.rank], branch.count);
      break;
    case Branch::Kind::more_than:
      floor[branch.rank] = std::max(floor[branch.rank], branch.count + 1);
      break;
    case Branch::Kind::take:
      choices[branch.rank] = Choice::in;
      break;
    case Branch::Kind::leave:
      choices[branch.rank] = Choice::out;
      break;
  }
}

bool Region::propagate() {
  const auto must = [&](std::size_t rank) {
    return static_cast<Index>(choices[rank] == Choice::in);
  };
  const auto may = [&](std::size_t rank) {
    return static_cast<Index>(choices[rank] != Choice::out);
  };
  if (floor[0] > ceiling[0]) return false;
  for (std::size_t rank = 0; rank < choices.size(); ++rank) {
    floor[rank + 1] = std::max(floor[rank + 1], floor[rank] + must(rank));
    ceiling[rank + 1] = std::min(ceiling[rank + 1], ceiling[rank] + may(rank));
    if (floor[rank + 1] > ceiling[rank + 1]) return false;
  }
  for (std::size_t rank = choices.size(); rank-- > 0;) {
    floor[rank] = std::max(floor[rank] + may(rank), floor[rank + 1]) - may(rank);
    ceiling[rank] = std::min(ceiling[rank], ceiling[rank + 1] - must(rank));
  }
  return true;
}

std::size_t Region::cell_count() const {
  std::size_t cells = 0;
  for (std::size_t rank = 0; rank < floor.size(); ++rank) cells += ceiling[rank] - floor[rank] + 1;
  return cells;
}

std::vector<Index> Region::lightest_set() const {
  std::vector<Index> ranks;
  for (Index rank = 0; rank < choices.size(); ++rank) {
    if (floor[rank + 1] > floor[rank]) ranks.push_back(rank);
  }
  return ranks;
}

}  // namespace normpack::automatic
