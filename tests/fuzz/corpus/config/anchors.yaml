problem:
  type: knapsack
  items:
    - &a {id: a, size: 010, reward: $1}
    - {<<: *a, id: "b"}
budgets:
- norm: sum
  limit: 1,5 # note
solver: {time_limit: inf, seed: 1e3}
---
