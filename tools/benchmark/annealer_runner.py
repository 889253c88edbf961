"""Compiles and runs annealer.cpp."""

import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

from . import process
from .instance import Instance
from .outcome import Limits, Outcome


def compile_annealer(folder: Path) -> Path:
    source, program = Path(__file__).with_name("annealer.cpp"), folder / "annealer"
    if not program.exists() or program.stat().st_mtime < source.stat().st_mtime:
        flags = ["-std=c++20", "-O2", "-pthread"]
        if subprocess.run(["g++", *flags, str(source), "-o", str(program)]).returncode:
            raise process.BenchmarkError(f"g++ could not compile {source}")
    return program


def input_lists(instance: Instance) -> Iterator[Iterable[int]]:
    """In the order of the annealer's read_problem."""
    quotas, weights = instance.quotas(), instance.topic_weights()
    yield instance.scaled_sizes()
    yield instance.rewards
    yield instance.machines
    yield [len(instance.speeds), instance.most_open or len(instance.speeds)]
    yield (budget.limit * instance.load_scale() for budget in instance.budgets)
    yield from (budget.weights for budget in instance.budgets)
    yield (quota.capacity for quota in quotas)
    yield from (quota.members for quota in quotas)
    yield (weights.get(topic, 0) for topic in range(max(weights, default=-1) + 1))
    yield from instance.covers or [{}] * len(instance.sizes)


def run_annealer(
    program: Path, instance: Instance, limits: Limits, folder: Path
) -> Outcome:
    problem = folder / "annealer.txt"
    with problem.open("w") as file:
        for numbers in map(list, input_lists(instance)):
            print(len(numbers), *numbers, file=file)
    command = [program, problem, limits.seconds, limits.seed, limits.threads]
    finished = process.run(command, limits.seconds)
    outcome = Outcome.of(finished)
    if finished.status == 0:
        *trace, answer = (line.split() for _, line in finished.lines)
        outcome.offer(instance, [int(item) for item in answer], finished.seconds)
        outcome.add_claims([(float(at), float(reward)) for at, reward in trace])
    return outcome
