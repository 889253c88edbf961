problem:
  type: independent_set
  system: couples
  items: [{size: 1}, {size: 2}, {size: 3}, {size: 4}, {size: 5}, {size: 6}]

reward: rising

budgets:
  - {name: twice, norm: twice_the_sum, limit: 16}
  - {norm: stand_in, limit: 30}
