"""submodlib's lazy greedy."""

import submodlib

from ..instance import Instance
from ..outcome import Limits
from .journal import Journal
from .kernel import sparse_kernel


def solve(instance: Instance, _: Limits, journal: Journal) -> None:
    items = len(instance.sizes)
    if instance.reward_type == "coverage":
        covers = [set(cover) for cover in instance.covers]
        topics = max(instance.topic_weights()) + 1
        journal.start_clock()
        function = submodlib.SetCoverFunction(items, covers, topics)
    else:
        # Its sparse mode is far slower than its dense one, even on a sparse kernel.
        kernel = sparse_kernel(instance).astype("float32").toarray()
        journal.start_clock()
        function = submodlib.FacilityLocationFunction(
            items, "dense", separate_rep=False, sijs=kernel
        )
    count = instance.budgets[0].limit
    picks = function.maximize(count, optimizer="LazyGreedy", show_progress=False)
    journal.solution(lambda: (item for item, _gain in picks))
