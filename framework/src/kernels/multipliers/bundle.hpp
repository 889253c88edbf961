#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/multipliers/multiplier_method.hpp"

namespace normpack::kernels {

// The proximal bundle method: u' = argmin model(u) + |u - centre|^2 / 2t, where the model is the
// maximum of at most 16 cuts. It suits many multipliers, scaled so that a unit of each
// changes L about equally. Only the first step reads `gap`, and it never gives up.
class Bundle final : public MultiplierMethod {
 public:
  explicit Bundle(const std::vector<double>& start);

  bool observe(const Observation& seen) override;

  // Each observed point's weight in the aggregate subgradient, which gives a fractional solution.
  [[nodiscard]] std::vector<double> shares() const;

  // About the nanoseconds that a step takes.
  [[nodiscard]] static std::uint64_t step_work(std::size_t variables) {
    return 8000 + (most_cuts * variables);
  }

 private:
  static constexpr std::size_t most_cuts = 16;

  struct Cut {
    std::vector<double> subgradient;
    double error = 0;              // the linearisation error at the centre
    double weight = 0;             // in the last step
    std::vector<double> sources;   // the share in it of each point so far
    std::vector<double> products;  // with each cut's subgradient, over the free variables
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
  std::vector<double> free_;  // 1 where the last step did not end at 0
  std::vector<Cut> cuts_;
  std::size_t observed_ = 0;
  double step_size_ = 0;
  double predicted_drop_ = 0;
  int null_steps_ = 0;  // since the centre moved
};

}  // namespace normpack::kernels
