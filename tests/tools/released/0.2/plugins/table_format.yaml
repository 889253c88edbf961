problem:
  type: knapsack
  items: {file: items.txt, format: theirs}

budgets:
  - {norm: sum, limit: 16}
