// Loading COIN-OR and LAPACK takes longer than solving a small problem, so they lie in a library
// of their own, which the first solve loads.

#include "normpack/plugin.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <string>

#include "engine/solvers.hpp"
#include "normpack/errors.hpp"

namespace normpack::coin {
namespace {

const Solvers* load_engine() {
  static const char inside_this_library = 0;
  Dl_info own{};
  if (dladdr(&inside_this_library, &own) == 0) throw RunError("cannot find COIN-OR's plugin");
  const std::filesystem::path path =
      std::filesystem::path(own.dli_fname).parent_path() / "engines" / NORMPACK_COIN_ENGINE;
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_NODELETE);
  const void* found = library != nullptr ? dlsym(library, "normpack_coin_solvers") : nullptr;
  if (found == nullptr) throw RunError(std::string("cannot load COIN-OR: ") + dlerror());
  return static_cast<const Solvers*>(found);
}

const Solvers& engine() {
  static const Solvers* const solvers = load_engine();
  return *solvers;
}

class Clp final : public LpSolver {
 public:
  [[nodiscard]] std::unique_ptr<LinearProgram> new_program() const override {
    return engine().new_program();
  }
};

class TreeSolver final : public MilpSolver, public MeteredMilp {
 public:
  explicit TreeSolver(const Arguments& arguments)
      : nodes_before_cbc_(static_cast<std::size_t>(arguments.integer("cbc_after"))) {}

  [[nodiscard]] MilpAnswer solve(const LinearModel& model,
                                 const MilpOptions& options) const override {
    return engine().solve_milp(model, options, nodes_before_cbc_);
  }
  [[nodiscard]] MilpAnswer solve_metered(const LinearModel& model, const MilpOptions& options,
                                         const Meter& meter) const override {
    return engine().solve_metered_milp(model, options, meter);
  }

 private:
  std::size_t nodes_before_cbc_;
};

void add_solvers(Registry& registry) {
  registry.add<MilpSolver>(
      {.name = "proof_tree",
       .help = "A branch and bound that proves each step. COIN-OR's CLP solves its LPs, and CBC "
               "suggests points.",
       // Most small models end sooner than CBC could start.
       .parameters = {Parameter::integer("cbc_after", "the nodes before CBC's first turn")
                          .at_least(1)
                          .by_default("50")},
       .guarantee = "exact; its bound is proved from multipliers, with a margin for rounding",
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<TreeSolver>(arguments); });
  registry.add<LpSolver>({.name = "clp",
                          .help = "COIN-OR's primal and dual simplex methods, with warm starts.",
                          .guarantee = "optimal to within tolerances of 1e-7",
                          .thread_safe = true},
                         [](const Arguments&) { return std::make_shared<Clp>(); });
}

}  // namespace
}  // namespace normpack::coin

NORMPACK_PLUGIN(registry) { normpack::coin::add_solvers(registry); }
