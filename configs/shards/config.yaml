# Split test suites over CI workers so that the last one finishes soonest. A worker's load is its
# suites' seconds divided by its speed. With `minimize`, every suite must run.
problem:
  type: scheduling
  jobs: {file: tests.csv, columns: {size: seconds}}
  machines: workers.csv

minimize: {name: makespan, norm: max}

solver:
  gap: 0
