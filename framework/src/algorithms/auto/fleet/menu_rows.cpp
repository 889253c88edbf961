#include "algorithms/auto/fleet/menu_rows.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "model/indices.hpp"
#include "normpack/toolkit/groups.hpp"
#include "systems/rows.hpp"

namespace normpack {
namespace {

std::vector<SystemRow> rows_without_a_list(const IndependenceSystem& part, const Menu& menu,
                                           const Stop& stop) {
  std::vector<Offer> densest = menu.offers;
  std::ranges::sort(densest, {}, [](const Offer& offer) {
    return std::pair(offer.size / offer.reward, offer.position);
  });
  std::vector<Index> positions;
  positions.reserve(densest.size());
  for (const Offer& offer : densest) positions.push_back(offer.position);

  const auto state = make_state(part);
  std::size_t rank = 0;
  for (const Index position : positions) {
    if (stop.requested()) return {};
    if (!state->can_add(position)) continue;
    state->add(position);
    ++rank;
  }
  const auto promising =
      std::span(positions).first(std::min({positions.size(), 3 * rank, std::size_t{100}}));
  std::vector<SystemRow> rows = find_broken_rows(part, promising, promising, stop);
  rows.push_back({.items = std::move(positions), .capacity = part.k() * rank});
  return rows;
}

}  // namespace

void describe_system(Menu& menu, const Machine& machine, const Stop& stop) {
  std::vector<Index> offer_at(machine.options.size(), absent_item);
  for (Index offer = 0; offer < menu.offers.size(); ++offer) {
    offer_at[menu.offers[offer].position] = offer;
  }

  menu.system = machine.system.get();
  for (const auto& part : parts_of(machine.system)) {
    const auto* listed = part->capability<LinearRows>();
    if (listed == nullptr) menu.is_uniform = false;
    for (SystemRow& row :
         listed != nullptr ? listed->rows() : rows_without_a_list(*part, menu, stop)) {
      if (!renumber_row(row, offer_at)) continue;
      if (row.items.size() == menu.offers.size()) {
        menu.most_jobs = std::min(menu.most_jobs, row.capacity);
      } else {
        menu.is_uniform = false;
        menu.rows.push_back(std::move(row));
      }
    }
  }
  if (menu.most_jobs >= menu.offers.size()) return;
  menu.rows.push_back({.items = indices_below(menu.offers.size()), .capacity = menu.most_jobs});
}

}  // namespace normpack
