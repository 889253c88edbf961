"""An instance's covers as a sparse matrix, with a row for each item."""

from itertools import accumulate
from typing import Any

from scipy.sparse import csr_matrix

from ..instance import Instance


def sparse_kernel(instance: Instance) -> Any:
    worths = [float(worth) for cover in instance.covers for worth in cover.values()]
    topics = [topic for cover in instance.covers for topic in cover]
    starts = [0, *accumulate(map(len, instance.covers))]
    kernel = csr_matrix((worths, topics, starts))
    kernel.sort_indices()
    return kernel
