#include <normpack/plugin.hpp>
#include <normpack/problem.hpp>
#include <set>

namespace {

// Allows items together if no two have the same text in a column. Every subset of an allowed set
// must be allowed too.
class AllDifferent final : public normpack::IndependenceSystem {
 public:
  // The arguments do not outlive the factory, so copy what is needed.
  explicit AllDifferent(const normpack::Arguments& arguments) {
    const auto cells = arguments.problem().table.texts(arguments.text("column"));
    labels_.assign(cells.begin(), cells.end());
  }

  // An item is its row in the table, from 0.
  [[nodiscard]] bool is_independent(std::span<const normpack::Index> items) const override {
    std::set<std::string_view> seen;
    for (const normpack::Index item : items) seen.insert(labels_[item]);
    return seen.size() == items.size();
  }

  // Among any items, a largest allowed set has at most k times as many as one that cannot grow.
  // 1 means a matroid. Factors rely on k, so too large is safe and too small is not.
  [[nodiscard]] std::size_t k() const override { return 1; }

 private:
  std::vector<std::string> labels_;
};

}  // namespace

NORMPACK_PLUGIN(registry) {
  registry.add<normpack::IndependenceSystem>(
      {.name = "theirs",
       .help = "no two items with the same text in a column",
       .parameters = {normpack::Parameter::text("column", "a column of the items")},
       .guarantee = "a matroid",
       .thread_safe = true,  // no call changes anything
       // What normpack test-plugin tries.
       .samples = {{.parameters = "{column: team}",
                    .items = "[{team: a}, {team: b}, {team: a}, {team: c}, {team: b}]"}}},
      [](const normpack::Arguments& arguments) {
        return std::make_shared<AllDifferent>(arguments);
      });
}
