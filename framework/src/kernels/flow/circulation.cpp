// LEMON copies blank records of its own, which GCC reports once they are inlined here.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#define LEMON_ONLY_TEMPLATES  // so that there is no library to link

#include "kernels/flow/circulation.hpp"

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <exception>
#include <limits>

namespace normpack::kernels {
namespace {

struct FlowStopped : std::exception {};

struct FlowMeter {
  const std::function<bool(std::uint64_t)>* goes_on = nullptr;
  std::uint64_t steps = 0;
};

thread_local FlowMeter flow_meter;

// The simplex can neither count its work nor be stopped, but it computes a cost for each arc that
// it prices and each potential that it moves, and frees what it holds when that throws.
class MeteredCost {
 public:
  MeteredCost() = default;
  MeteredCost(std::int64_t value) : value_(value) { step(); }
  operator std::int64_t() const { return value_; }
  MeteredCost& operator+=(std::int64_t more) { return *this = value_ + more; }
  MeteredCost& operator-=(std::int64_t less) { return *this = value_ - less; }

 private:
  static void step() {
    constexpr std::uint64_t steps_between_looks = 1 << 15;
    constexpr std::uint64_t work_per_step = 4;
    if (++flow_meter.steps % steps_between_looks != 0) return;
    if (!(*flow_meter.goes_on)(work_per_step * steps_between_looks)) throw FlowStopped();
  }

  std::int64_t value_ = 0;
};

// One field of the arcs, as a map for LEMON.
struct ArcField {
  std::int64_t operator[](lemon::SmartDigraph::Arc arc) const {
    return arcs[lemon::SmartDigraph::id(arc)].*field;
  }

  std::span<const FlowArc> arcs;
  std::int64_t FlowArc::* field;
};

}  // namespace
}  // namespace normpack::kernels

template <>
struct std::numeric_limits<normpack::kernels::MeteredCost> : std::numeric_limits<std::int64_t> {};

namespace normpack::kernels {

Circulation cheapest_circulation(Index node_count, std::span<const FlowArc> arcs,
                                 const std::function<bool(std::uint64_t)>& goes_on) {
  using Graph = lemon::SmartDigraph;
  using Simplex = lemon::NetworkSimplex<Graph, std::int64_t, MeteredCost>;
  if (std::ranges::any_of(arcs, [](const FlowArc& arc) { return arc.least > arc.most; })) {
    return {Circulation::Status::infeasible};
  }
  Graph graph;
  graph.reserveArc(static_cast<int>(arcs.size()));
  for (Index node = 0; node < node_count; ++node) graph.addNode();
  for (const FlowArc& arc : arcs) {
    graph.addArc(Graph::nodeFromId(static_cast<int>(arc.from)),
                 Graph::nodeFromId(static_cast<int>(arc.to)));
  }
  const std::function<bool(std::uint64_t)>* const outer = flow_meter.goes_on;
  flow_meter = {&goes_on};
  Circulation found;
  try {
    Simplex simplex(graph);
    simplex.lowerMap(ArcField{arcs, &FlowArc::least})
        .upperMap(ArcField{arcs, &FlowArc::most})
        .costMap(ArcField{arcs, &FlowArc::cost});
    const Simplex::ProblemType outcome = simplex.run();
    if (outcome == Simplex::INFEASIBLE) found.status = Circulation::Status::infeasible;
    if (outcome == Simplex::OPTIMAL) found.status = Circulation::Status::optimal;
    for (int arc = 0; outcome == Simplex::OPTIMAL && arc < graph.arcNum(); ++arc) {
      found.flows.push_back(simplex.flow(Graph::arcFromId(arc)));
    }
  } catch (const FlowStopped&) {
    found = {};
  }
  flow_meter.goes_on = outer;
  return found;
}

}  // namespace normpack::kernels
