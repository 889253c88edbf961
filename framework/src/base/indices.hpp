#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::base {

// 0, 1, 2 and so on.
[[nodiscard]] inline std::vector<Index> indices_below(std::size_t end) {
  std::vector<Index> indices(end);
  std::iota(indices.begin(), indices.end(), Index{0});
  return indices;
}

// By rising key. With some compilers, the standard library's stable sort warns of its own buffer.
template <class Element>
void sort_stably(std::vector<Element>& elements, const auto& key) {
  std::vector<Index> order = indices_below(elements.size());
  std::ranges::sort(order, {}, [&](Index k) { return std::pair(key(elements[k]), k); });
  std::vector<Element> sorted;
  sorted.reserve(order.size());
  for (const Index k : order) sorted.push_back(std::move(elements[k]));
  elements = std::move(sorted);
}

}  // namespace normpack::base
