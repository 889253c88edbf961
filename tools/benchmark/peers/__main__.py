"""The process of one peer. Its arguments are the peer, its task and its journal."""

import importlib
import pickle
import sys
from pathlib import Path

from .journal import Journal

peer, task_file, journal_file = sys.argv[1:]
task, limits = pickle.loads(Path(task_file).read_bytes())
with open(journal_file, "w", buffering=1) as file:
    importlib.import_module(f".{peer}", __package__).solve(task, limits, Journal(file))
