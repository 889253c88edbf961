problem: {type: scheduling, jobs: jobs.csv, machines: 2}
budgets: [{norm: max, limit: 9}]
