#include "solvers.hpp"

extern "C" [[gnu::visibility("default")]] const normpack::coin::Solvers normpack_coin_solvers{
    .new_program = normpack::coin::new_clp_program,
    .solve_milp = normpack::coin::solve_by_proof_tree,
    .solve_metered_milp = normpack::coin::solve_by_metered_tree};
