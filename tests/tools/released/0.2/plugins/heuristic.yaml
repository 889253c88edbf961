problem:
  type: knapsack
  items:
    - {id: roof, size: 9, reward: 20}
    - {id: lift, size: 7, reward: 17}
    - {id: boiler, size: 6, reward: 13}
    - {id: windows, size: 5, reward: 12}
    - {id: garden, size: 4, reward: 7}
    - {id: paint, size: 2, reward: 3}

budgets:
  - {norm: sum, limit: 19}
  - {norm: {type: top, count: 2}, limit: 14}

solver:
  algorithm:
    type: auto
    heuristics: [{type: theirs, draws: 3}]
