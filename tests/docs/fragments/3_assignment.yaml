problem: {type: assignment, options: options.csv}
budgets: [{norm: max, limit: 10}]
