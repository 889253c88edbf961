problem:
  type: independent_set
  items: candidates.csv
  system: {type: partition, column: region}
budgets:
  - {name: total, norm: {type: ordered, weights: [1, 1]}, limit: 60}
  - {name: energy, norm: max, limit: 40}
