"""apricot's lazy greedy."""

import apricot
from numba.core.event import install_timer

from ..instance import Instance
from ..outcome import Limits
from .journal import Journal
from .kernel import sparse_kernel


def solve(instance: Instance, _: Limits, journal: Journal) -> None:
    count, kernel = instance.budgets[0].limit, sparse_kernel(instance)
    if instance.reward_type == "coverage":
        selector = apricot.MaxCoverageSelection(count, optimizer="lazy")
    else:
        selector = apricot.FacilityLocationSelection(
            count, metric="precomputed", optimizer="lazy"
        )
    journal.start_clock()
    # Every fit compiles its kernels anew, so a warm-up could not take that time out.
    with install_timer("numba:compile", journal.discount):
        selector.fit(kernel)
    journal.solution(lambda: selector.ranking)
