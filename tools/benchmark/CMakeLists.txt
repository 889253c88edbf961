# The benchmark compiles its own copy. This target gives tools/lint/lint.sh the flags.
add_executable(benchmark_annealer EXCLUDE_FROM_ALL annealer.cpp)
