#include <algorithm>
#include <utility>

#include "jobs.hpp"
#include "normpack/toolkit/choices.hpp"
#include "rules.hpp"

namespace normpack::rules {
namespace {

using Need = std::pair<Index, Index>;  // a job, and one that it needs

std::vector<Need> read_needs(const Arguments& arguments, const Jobs& jobs) {
  if (arguments.has("pairs") == arguments.has("column")) {
    arguments.reject("pairs",
                     "give one of pairs, a table with the columns item and needs, and column, "
                     "whose cells list the ids that each needs");
  }
  KnownIds ids(jobs.ids(), jobs.noun());
  std::vector<Need> needs;
  if (arguments.has("pairs")) {
    const Table pairs = arguments.table("pairs");
    const bool goes_by_noun = !pairs.has_column("item") && pairs.has_column(jobs.noun());
    const std::vector<Index> firsts = ids.numbers(pairs, goes_by_noun ? jobs.noun() : "item");
    const std::vector<Index> seconds = ids.numbers(pairs, "needs");
    for (std::size_t row = 0; row < firsts.size(); ++row)
      needs.emplace_back(firsts[row], seconds[row]);
    return needs;
  }
  const Table table = table_of_jobs(arguments, "column");
  const std::string column = arguments.text("column");
  const auto lists = table.lists(column);
  for (Index job = 0; job < lists.size(); ++job) {
    for (const std::string_view id : lists[job])
      needs.emplace_back(job, ids.number(id, table, job, column));
  }
  return needs;
}

class Needs final : public Rule {
 public:
  explicit Needs(const Arguments& arguments)
      : jobs_(arguments.problem()), needs_(read_needs(arguments, jobs_)) {
    std::erase_if(needs_, [](const Need& need) { return need.first == need.second; });
    std::ranges::sort(needs_);
    needs_.erase(std::ranges::unique(needs_).begin(), needs_.end());
  }

  [[nodiscard]] RuleRows rows() const override {
    RuleRows stated;
    for (const Need& need : needs_) {
      stated.rows.push_back({name_of(need), {}, {.highest = 0}});
      jobs_.add_terms(need.first, 1, stated.rows.back());
      jobs_.add_terms(need.second, -1, stated.rows.back());
    }
    return stated;
  }

  [[nodiscard]] std::vector<std::string> faults(const Solution& solution) const override {
    const std::vector<Index> machines = jobs_.machines_in(solution);
    std::vector<std::string> found;
    for (const Need& need : needs_) {
      if (machines[need.first] == Jobs::unserved || machines[need.second] != Jobs::unserved)
        continue;
      found.push_back(name_of(need) + ", which is not " + jobs_.verb());
    }
    return found;
  }

 private:
  [[nodiscard]] std::string name_of(const Need& need) const {
    return jobs_.name_of(need.first) + " needs '" + jobs_.ids()[need.second] + "'";
  }

  Jobs jobs_;
  std::vector<Need> needs_;
};

}  // namespace

void add_needs(Registry& registry) {
  registry.add<Rule>(
      {.name = "needs",
       .help = "With each chosen item or job, what it needs is chosen too.",
       .parameters =
           {Parameter::table("pairs", "columns item and needs, each an id").optional(),
            Parameter::text(
                "column",
                "in place of pairs: lists the ids that each needs, with ; or | between them")
                .optional()},
       .scope = Scope::both,
       .thread_safe = true,
       .samples = {{.parameters =
                        "{pairs: [{item: a, needs: b}, {item: b, needs: a}, {item: c, needs: a}]}",
                    .items = "[{id: a}, {id: b}, {id: c}, {id: d}]"},
                   {.parameters = "{column: after}",
                    .items = "[{id: a, after: b;c}, {id: b, after: ''}, {id: c, after: c}]"}}},
      [](const Arguments& arguments) { return std::make_shared<Needs>(arguments); });
}

}  // namespace normpack::rules
