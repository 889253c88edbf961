problem: {type: knapsack, items: candidates.csv}
budgets: [{norm: sum, limit: 30}]
solver: {algorithm: knapsack_ptas}
