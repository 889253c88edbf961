#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace normpack::kernels {

// Minimises a convex function of many non-negative variables from values and subgradients, by the
// proximal bundle method. The caller evaluates each point that it proposes.
class Bundle {
 public:
  // The variables should be scaled so that a unit of each changes the function about equally.
  explicit Bundle(std::vector<double> start);

  [[nodiscard]] std::span<const double> point() const { return point_; }

  // Takes the function at point(), and moves on. The first step aims to fall by `hoped_drop`.
  void observe(double value, std::vector<double> subgradient, double hoped_drop);

  // For each point so far, its share in the mixture whose slopes nearly cancel.
  [[nodiscard]] std::vector<double> shares() const;

  // About the nanoseconds that a step takes.
  [[nodiscard]] static std::uint64_t step_work(std::size_t variables) {
    return 8000 + (most_cuts * variables);
  }

 private:
  static constexpr std::size_t most_cuts = 16;

  struct Cut {
    std::vector<double> subgradient;
    double error = 0;              // how far it lies below the function at the centre
    double weight = 0;             // in the last step
    std::vector<double> sources;   // the share in it of each point so far
    std::vector<double> products;  // with each cut's slopes, over the free variables
  };

  void move_centre(double value);
  void make_room();
  void add_cut(Cut cut);
  [[nodiscard]] std::array<double, most_cuts> weight_costs() const;
  void weigh_cuts();
  void step();
  void set_free(std::size_t variable, bool is_free);

  std::vector<double> centre_;
  double centre_value_ = 0;
  std::vector<double> point_;
  std::vector<double> free_;  // 1 where the last step did not end at 0
  std::vector<Cut> cuts_;
  std::size_t observed_ = 0;
  double step_size_ = 0;
  double promised_drop_ = 0;
  int failures_ = 0;  // steps since the centre moved
};

}  // namespace normpack::kernels
