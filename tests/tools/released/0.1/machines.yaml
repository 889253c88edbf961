problem:
  type: scheduling
  jobs: {file: items.csv, columns: {size: size}}
  machines: [{id: slow, speed: 1}, {id: fast, speed: 2}]
budgets:
  - {name: energy, norm: {type: lp, p: 2}, limit: 45}
reward:
  type: coverage
  covers: [{item: roof, topic: dry}, {item: well, topic: wet}, {item: lift, topic: dry}]
  topics: [{id: dry, weight: 3}, {id: wet, weight: 4}]
solver: {gap: 0, time_limit: 600, threads: 1}
