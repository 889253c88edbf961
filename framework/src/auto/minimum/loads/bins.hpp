#pragma once

#include <optional>
#include <span>
#include <vector>

#include "presolve/rules/domains.hpp"

namespace normpack::automatic {

// Vector bin packing: every job may go anywhere and must, and the budgets only cap each machine's
// load in some resources.
struct Bins {
  // Under the model's budgets, and one more if it is given. None if they have another form.
  [[nodiscard]] static std::optional<Bins> of(model::Model model, const presolve::Domains& domains,
                                              const model::VectorBudget* more = nullptr);

  [[nodiscard]] Index job_count() const { return static_cast<Index>(sizes.size() / resources); }
  [[nodiscard]] Index bin_count() const { return static_cast<Index>(rooms.size() / resources); }
  [[nodiscard]] std::span<const double> size_of(Index job) const {
    return std::span(sizes).subspan(job * resources, resources);
  }
  [[nodiscard]] std::span<const double> room_of(Index bin) const {
    return std::span(rooms).subspan(bin * resources, resources);
  }
  // The sum of the amounts, each over the most room in its resource.
  [[nodiscard]] double volume(std::span<const double> amounts) const;

  // By job: the largest first, each in the first of these bins with room, or else in the last.
  [[nodiscard]] std::vector<Index> first_fit(std::span<const Index> order) const;
  // The least cost, by bin, of the room that the jobs need in any one resource.
  [[nodiscard]] double volume_bound(std::span<const double> costs) const;

  std::size_t resources = 0;
  std::vector<double> sizes;   // by job and resource
  std::vector<double> rooms;   // by bin and resource; finite, and with room for rounding
  std::vector<double> scales;  // by resource: 1 / the most room
};

// What each machine adds to the objective if it is used, if that is all there is to it.
[[nodiscard]] std::optional<std::vector<double>> costs_of_use(const model::Model& model);

}  // namespace normpack::automatic
