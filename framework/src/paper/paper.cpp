#include "paper/paper.hpp"

#include "paper/buckets/bucket_greedy.hpp"
#include "paper/buckets/identical_bicriteria.hpp"
#include "paper/buckets/knapsack_ptas.hpp"
#include "paper/config_lp/config_lp.hpp"
#include "paper/ordered/ordered_fptas.hpp"
#include "paper/reduction/reduction.hpp"
#include "paper/scheduling/scheduling_schemes.hpp"
#include "paper/submodular/submodular.hpp"
#include "paper/sum_reduction/sum_reduction.hpp"
#include "paper/threshold_matroid/threshold_matroid.hpp"
#include "paper/top_split/multiple_choice_fptas.hpp"
#include "paper/top_split/top_split.hpp"

namespace normpack::paper {

void add_paper_algorithms(Registry& registry) {
  add_knapsack_ptas(registry);
  add_ordered_fptas(registry);
  add_sum_reduction(registry);
  add_bucket_greedy(registry);
  add_threshold_matroid(registry);
  add_reduction(registry);
  add_top_split(registry);
  add_multiple_choice_fptas(registry);
  add_identical_bicriteria(registry);
  add_config_lp(registry);
  add_scheduling_schemes(registry);
  add_submodular_knapsack(registry);
  add_submodular_bicriteria(registry);
}

}  // namespace normpack::paper
