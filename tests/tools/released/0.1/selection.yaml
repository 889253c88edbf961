problem:
  type: independent_set
  items: items.csv
  system: {type: partition, column: team, capacity: 1}
budgets:
  - {name: total, norm: sum, limit: 80}
  - {norm: {type: ordered, weights: [2, 1]}, limit: 105}
solver: {gap: 0, time_limit: 600, threads: 1}
