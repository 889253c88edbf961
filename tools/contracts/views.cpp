#include "contracts/views.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "contracts/test_instance.hpp"
#include "normpack/view.hpp"

namespace normpack::contracts {
namespace {

// Draws the lists of a view, and describes them by the names of its members.
class ViewDraw {
 public:
  explicit ViewDraw(RandomSource& random) : random_(&random) {}

  template <class Number>
  std::vector<Number> list(std::string_view name, std::size_t length, std::size_t end) {
    std::vector<double> numbers(length);
    for (double& number : numbers) number = random_->integer(end - 1);
    if (length > 0) words_ += fmt::format(", {}: {}", name, shown(numbers));
    std::vector<Number> typed;
    typed.reserve(length);
    for (const double number : numbers) typed.push_back(static_cast<Number>(number));
    return typed;
  }

  // Mostly empty.
  template <class Number>
  std::vector<Number> rare_list(std::string_view name, std::size_t length, std::size_t end) {
    return list<Number>(name, random_->one_in(3) ? length : 0, end);
  }

  [[nodiscard]] const std::string& words() const { return words_; }

 private:
  RandomSource* random_;
  std::string words_;
};

void draw_loads(View& view, std::size_t machines, ViewDraw& draw) {
  view.capacities = draw.rare_list<double>("capacities", machines, 4);
  // A base on a capacity of 0 would break any limit.
  if (std::ranges::count(view.capacities, 0.0) == 0) {
    view.bases = draw.rare_list<double>("bases", machines, 4);
  }
}

View draw_view(const Problem& problem, View::Over over, ViewDraw& draw) {
  const std::size_t items = problem.sizes.size();
  const std::size_t machines = problem.fleet ? problem.fleet->machines.size() : 0;
  View view{.over = over};
  view.set_sizes(draw.list<double>("sizes", over == View::Over::used ? machines : items, 10));
  view.counts_on = draw.rare_list<bool>("counts_on", machines, 2);
  if (over == View::Over::machines) draw_loads(view, machines, draw);
  if (over == View::Over::used) view.counts = draw.rare_list<bool>("counts", items, 2);
  if (over == View::Over::choices) {
    view.item_groups = draw.rare_list<Index>("item_groups", items, (items + 1) / 2);
  }
  if (view.item_groups.empty()) {
    view.machine_groups = draw.rare_list<Index>("machine_groups", machines, (machines + 1) / 2);
  }
  view.item_parts = draw.rare_list<Index>("item_parts", items, 2);
  if (!view.item_parts.empty()) view.item_part_count = 2;
  view.machine_parts = draw.rare_list<Index>("machine_parts", machines, 2);
  if (!view.machine_parts.empty()) view.machine_part_count = 2;
  return view;
}

double highest_use(const Norm& norm, const View& view, const Problem& problem,
                   const Solution& solution) {
  double highest = 0;
  for (View::Part& part : view.parts(problem.fleet.get(), solution)) {
    std::erase_if(part.entries, [](double entry) { return std::isinf(entry); });
    highest = std::max(highest, norm_value(norm, part.entries));
  }
  return highest;
}

}  // namespace

ViewedBudget draw_viewed_budget(const Subject& subject, const Problem& problem,
                                RandomSource& random) {
  constexpr std::array over_names{"choices", "machines", "used"};
  const std::size_t over = random.below(problem.fleet ? over_names.size() : 1);
  ViewDraw draw(random);
  const auto view =
      std::make_shared<const View>(draw_view(problem, static_cast<View::Over>(over), draw));
  Budget budget = draw_budget(subject, false, random);
  const double least = std::ceil(highest_use(*budget.norm, *view, problem, {}));
  const double needed = highest_use(*budget.norm, *view, problem, every_item(problem));
  budget.limit = std::max(least, draw_capacity(needed, random));
  std::string description =
      fmt::format("{{norm: {}, limit: {}}} with the view {{over: {}{}}}", budget.name,
                  shown(budget.limit), over_names.at(over), draw.words());
  BudgetView own{.view = view};
  if (view->has_parts() && random.one_in(2)) {
    own.limits[1] = std::max(least, draw_capacity(needed, random));
    description += ", and for part 1 the limit " + shown(own.limits[1]);
  }
  return {with_view(std::move(budget), std::move(own)), std::move(description)};
}

}  // namespace normpack::contracts
