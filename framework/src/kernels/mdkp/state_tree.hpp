#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "kernels/mdkp/multiple_choice.hpp"

namespace normpack::kernels::mdkp {

// Partial solutions on the same classes.
struct States {
  std::vector<double> losses;
  std::vector<double> slacks;  // by state and row, of any sign
};

// A k-d tree on the slacks of some states, to find the partner of a state on the other classes.
// A pair fits if its slacks add up to at least 0, and costs its losses plus y times that sum.
class StateTree {
 public:
  StateTree(const Instance& instance, const ClassPrices& prices, const States& states,
            Monitor& monitor);

  // The cheapest partner, if the pair costs less than `cost`, which then becomes that.
  [[nodiscard]] std::optional<Index> partner(double loss, std::span<const double> slack,
                                             double& cost);

 private:
  struct Box {
    std::size_t begin = 0;  // in `order_`
    std::size_t end = 0;
    std::size_t next = 0;  // the first box after those within it
    double least_loss = infinity;
  };

  void add_boxes(std::size_t begin, std::size_t end);
  // At most the price of the slack of any pair that fits; infinite if none does.
  [[nodiscard]] double least_price(std::span<const double> slack, const double* lowest,
                                   const double* highest) const;

  const Instance* instance_;
  std::span<const double> multipliers_;
  const States* states_;
  Monitor* monitor_;
  std::size_t height_;
  std::vector<Index> order_;
  std::vector<Box> boxes_;       // in preorder
  std::vector<double> corners_;  // by box: the lowest slack in each row, and then the highest
};

}  // namespace normpack::kernels::mdkp
