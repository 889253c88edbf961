"""The benchmark. Start it with run.sh; docs/solver/benchmark.md gives the method."""
