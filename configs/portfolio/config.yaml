# Choose investments for the highest return, without leaning on a few sectors or on one region.
problem: {type: selection, items: investments.csv}

budgets:
  - {name: capital, norm: sum, size: cost, limit: 1500}
  - {name: three largest sectors, norm: {type: top, count: 3}, size: cost, group: sector, limit: 900}
  - {name: region, norm: sum, size: cost, each: region, limit: 600}
  # If the risks are independent standard deviations, this is the portfolio's.
  - {name: risk, norm: {type: lp, p: 2}, size: risk, limit: 75}

solver:
  gap: 0
