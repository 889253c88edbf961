#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/room_for_sums.hpp"
#include "normpack/arguments.hpp"
#include "normpack/oracles/single_facility.hpp"
#include "normpack/parameter.hpp"
#include "paper/config_lp/layout.hpp"
#include "presolve/fleet/pairs.hpp"

namespace normpack::paper {

// The oracle of each machine, and the worst of their promises.
struct MachineOracles {
  [[nodiscard]] static std::vector<Parameter> parameters();
  explicit MachineOracles(const Arguments& arguments);

  struct Wired {
    std::shared_ptr<const SingleFacilityOracle> oracle;
    std::shared_ptr<const Problem> own;
    model::RoomForSums room = {};  // of its sizes
  };
  std::vector<Wired> machines;
  Factor factor;
  Factor violation;
};

// The jobs of one machine, as rising numbers of pairs.
using Configuration = std::vector<Index>;

struct PricedConfiguration {
  Configuration pairs;
  double surplus = 0;  // the reduced reward: its reward less its jobs' dual prices
  double bound = 0;    // on the surplus of any configuration within the threshold
};

// Solves the pricing problems with the machines' oracles, checks their answers, and counts the
// work.
class Pricer {
 public:
  Pricer(Run& run, const presolve::Pairs& pairs, const MachineOracles& oracles, double epsilon,
         double gap, std::size_t threads = 1)
      : run_(&run),
        pairs_(&pairs),
        oracles_(&oracles),
        epsilon_(epsilon),
        gap_(gap),
        threads_(threads) {}

  // It has no job without a surplus. An infinite price bars a job.
  [[nodiscard]] PricedConfiguration best_for(const Opening& opening,
                                             std::span<const double> job_prices);
  // The same answers, from several threads once the pricing has lasted a while.
  [[nodiscard]] std::vector<PricedConfiguration> best_for_each(std::span<const Opening> openings,
                                                               std::span<const double> job_prices);

  // Whether the load is within the threshold times the oracles' violation.
  [[nodiscard]] bool holds(const Opening& opening, const Configuration& pairs) const;
  [[nodiscard]] double reward_of(std::span<const Index> pairs) const;
  // The most by which a complete answer's bound passes its surplus.
  [[nodiscard]] double factor() const;
  [[nodiscard]] double violation() const { return oracles_->violation.at(epsilon_); }

  [[nodiscard]] Run& run() const { return *run_; }
  [[nodiscard]] const presolve::Pairs& pairs() const { return *pairs_; }
  void spend(std::uint64_t work) {
    run_->add_work(work);
    work_ += work;
  }
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  // A configuration, and what the run is to record of it.
  struct Reply {
    PricedConfiguration best;
    std::uint64_t work = 0;
    bool has_called_oracle = false;
    bool is_complete = true;
  };

  // Several threads may ask at once.
  [[nodiscard]] Reply ask(const Opening& opening, std::span<const double> job_prices,
                          const Stop& stop) const;
  [[nodiscard]] PricedConfiguration record(Reply reply);
  [[nodiscard]] double load_of(Index machine, const Configuration& pairs) const;
  void repair(const Opening& opening, Configuration& pairs) const;

  Run* run_;
  const presolve::Pairs* pairs_;
  const MachineOracles* oracles_;
  double epsilon_;
  double gap_;
  std::size_t threads_;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::paper
