#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "normpack/problem.hpp"

namespace normpack {

enum class ModelFormat : std::uint8_t {
  lp,  // CPLEX's LP format; it maximises the reward
  mps  // free MPS; it minimises minus the reward, as readers disagree on how to maximise
};

// From the ending .lp or .mps. Any other is an InputError.
[[nodiscard]] ModelFormat model_format_of(const std::string& path);

struct ExportedModel {
  std::string text;
  std::size_t columns = 0;
  std::size_t rows = 0;
  // Of the numbers in the objective and the rows, without their signs; 0 if all of them are.
  double smallest_number = 0;
  double largest_number = 0;
};

// A mixed-integer linear program in the problem's own units, with the same optimum. The column
// x(ID), or x(JOB,MACHINE), is 1 for what is chosen; docs/formats.md says how ids are spelled.
// A part that cannot be written exactly is an InputError that names it.
[[nodiscard]] ExportedModel export_model(const Problem& problem, ModelFormat format);

}  // namespace normpack
