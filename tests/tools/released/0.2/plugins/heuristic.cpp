#include <normpack/heuristic.hpp>
#include <normpack/plugin.hpp>
#include <random>

namespace {

// Brings one item into the incumbent, or moves its job, and half of the time takes another out. It
// serves any problem, since the turn tests the budgets and rules, and keeps only what is better.
class Exchanges final : public normpack::HeuristicSearch {
 public:
  Exchanges(std::uint64_t seed, std::int64_t draws) : random_(seed), draws_(draws) {}

  bool step(normpack::HeuristicTurn& turn) override {
    if (turn.problem().sizes.empty()) return false;  // nothing to try until the incumbent changes
    normpack::Solution best =
        turn.incumbent() != nullptr ? *turn.incumbent() : normpack::Solution();
    for (std::uint64_t spent = 0; spent < turn.suggested_work() && !turn.stop().requested();) {
      const normpack::Solution tried = neighbour(best, turn);
      if (turn.offer(tried)) best = tried;
      const std::uint64_t work = 500 + (200 * tried.items.size());  // roughly nanoseconds
      turn.add_work(work);
      spent += work;
    }
    return true;
  }

 private:
  normpack::Index below(std::size_t count) {
    return static_cast<normpack::Index>(random_() % count);
  }

  // The best of a few by reduced reward, once auto has a relaxation.
  normpack::Index promising_item(const normpack::HeuristicTurn& turn) {
    const std::span<const double> reduced = turn.reduced_rewards();
    normpack::Index item = below(turn.problem().sizes.size());
    for (std::int64_t draw = 1; draw < draws_ && !reduced.empty(); ++draw) {
      const normpack::Index other = below(reduced.size());
      if (reduced[other] > reduced[item]) item = other;
    }
    return item;
  }

  normpack::Solution neighbour(const normpack::Solution& from,
                               const normpack::HeuristicTurn& turn) {
    const normpack::Fleet* fleet = turn.problem().fleet.get();  // null for a selection
    const auto job_of = [&](normpack::Index item) {
      return fleet != nullptr ? fleet->job_of(item) : item;
    };
    const normpack::Index entering = promising_item(turn);
    const std::size_t leaving = below((2 * from.items.size()) + 1);
    normpack::Solution next;
    for (std::size_t k = 0; k < from.items.size(); ++k) {
      if (k == leaving || job_of(from.items[k]) == job_of(entering)) continue;
      next.items.push_back(from.items[k]);
      if (fleet != nullptr) next.machines.push_back(from.machines[k]);
    }
    if (fleet != nullptr && fleet->machines.empty()) return next;
    next.items.push_back(entering);
    if (fleet != nullptr) {
      next.machines.push_back(fleet->takes_any_job ? below(fleet->machines.size())
                                                   : fleet->options[entering].machine);
    }
    return next;
  }

  std::mt19937_64 random_;
  std::int64_t draws_;
};

// Holds what all threads share. Each gets a search of its own.
class ExchangeHeuristic final : public normpack::Heuristic {
 public:
  explicit ExchangeHeuristic(std::int64_t draws) : draws_(draws) {}

  [[nodiscard]] std::unique_ptr<normpack::HeuristicSearch> new_search(
      std::uint64_t seed) const override {
    return std::make_unique<Exchanges>(seed, draws_);
  }

 private:
  std::int64_t draws_;
};

}  // namespace

NORMPACK_PLUGIN(registry) {
  const auto draws = normpack::Parameter::integer("draws", "items, of which the best enters");
  registry.add<normpack::Heuristic>(
      {.name = "theirs",
       .help = "random exchanges on the incumbent, led by the reduced rewards",
       .parameters = {draws.at_least(1).at_most(100).by_default("2")},
       .scope = normpack::Scope::both,  // selections, and problems with machines
       .thread_safe = true},            // searches share nothing that changes
      [](const normpack::Arguments& arguments) {
        return std::make_shared<ExchangeHeuristic>(arguments.integer("draws"));
      });
}
