problem: {type: knapsack, items: items.csv}
budgets: [{norm: {type: top, count: 2}, limit: 62}]
solver: {algorithm: {type: threshold_matroid, mwis: greedy}, epsilon: 0.5, time_limit: 600, threads: 1}
