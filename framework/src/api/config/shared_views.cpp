#include "api/config/shared_views.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include "model/simplest_view.hpp"
#include "model/viewed_norm.hpp"

namespace normpack::api {
namespace {

using SharedView = std::shared_ptr<const View>;

SharedView shared_with(std::vector<SharedView>& known, View view) {
  for (const SharedView& other : known) {
    if (model::are_same(view, *other)) return other;
    if (!model::have_same_sizes(view, *other)) continue;
    view.own_sizes = other->own_sizes;
    view.sizes = other->sizes;
  }
  return known.emplace_back(std::make_shared<const View>(std::move(view)));
}

// Of a budget that the problem type has brought.
ViewAsWritten as_brought(const Problem& problem, const Budget& budget) {
  const BudgetView* own = view_of(budget);
  return {.view = model::simplest_form(own != nullptr ? *own->view : View::of(problem), problem),
          .budget =
              own != nullptr ? *own : BudgetView{.view = nullptr, .resource = resource_of(budget)},
          .limit = budget.limit};
}

// The key that keeps this view from being `usual`, a vector of the paper's kind.
std::string key_in_the_way(const View& view, bool has_where, const View& usual) {
  if (view.has_parts()) return "each";
  if (!view.item_groups.empty() || !view.machine_groups.empty()) return "group";
  if (!view.bases.empty()) return "base";
  if (view.over != usual.over) return "over";
  if (!view.counts_on.empty()) return "where";
  if (std::ranges::count(view.capacities, 0.0) > 0) return "capacity";
  if (view.capacities != usual.capacities && model::have_same_sizes(view, usual)) return "capacity";
  return has_where ? "where" : "size";
}

}  // namespace

void attach_views(Problem& problem, std::vector<ViewAsWritten> written) {
  for (std::size_t i = written.size(); i < problem.budgets.size(); ++i) {
    written.push_back(as_brought(problem, problem.budgets[i]));
  }
  std::vector<SharedView> known;
  SharedView own = shared_with(known, model::simplest_form(View::of(problem), problem));
  std::vector<SharedView> limited;
  for (std::size_t i = 0; i < written.size(); ++i) {
    written[i].budget.view = shared_with(known, std::move(written[i].view));
    if (is_limited(problem.budgets[i])) limited.push_back(written[i].budget.view);
  }
  if (!limited.empty() && std::ranges::count(limited, limited.front()) == std::ssize(limited)) {
    if (const auto speeds = model::speeds_for(*limited.front(), problem)) {
      own = limited.front();
      model::adopt(problem, *own, *speeds);
    }
  }

  const auto of_papers_kind = std::ranges::find_if(limited, [&](const SharedView& view) {
    return model::speeds_for(*view, problem).has_value();
  });
  const bool is_own_seen = std::ranges::count(limited, own) > 0;
  const View& usual = is_own_seen || of_papers_kind == limited.end() ? *own : **of_papers_kind;
  for (std::size_t i = 0; i < written.size(); ++i) {
    BudgetView& seen = written[i].budget;
    Budget& budget = problem.budgets[i];
    if (seen.view == own) {
      seen = {.view = nullptr, .resource = seen.resource, .has_where = seen.has_where};
    } else if (seen.key.empty()) {
      seen.key = key_in_the_way(*seen.view, seen.has_where, usual);
    }
    const bool is_plain = !seen.view && (seen.resource.empty() || seen.resource == "size");
    if (is_plain) {
      budget.norm = std::shared_ptr(model::bare_norm(budget));
    } else {
      budget = with_view(budget, std::move(seen));
    }
  }
}

}  // namespace normpack::api
