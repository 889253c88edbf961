# A generalised assignment file in the OR-Library's layout: 3 agents and 8 jobs, with their costs,
# their sizes and the agents' capacities. Placing a job earns 1000 less its cost, so the total cost
# is 8000 less the reward.
problem:
  type: orlib_gap
  file: costs.txt
  objective: min_cost
budgets:                         # besides the file's capacities; a load is a share of one
  - {name: two busiest, norm: {type: top, count: 2}, limit: 1.7}
solver:
  gap: 0
