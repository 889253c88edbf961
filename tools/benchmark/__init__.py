"""The benchmark. Start it with run.sh; docs/performance.md gives the method."""
