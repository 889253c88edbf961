problem:
  type: knapsack
  items:
    - {id: roof, size: 9, reward: 20, team: red}
    - {id: lift, size: 7, reward: 17, team: red}
    - {id: boiler, size: 6, reward: 13, team: blue}
    - {id: windows, size: 5, reward: 12, team: blue}
    - {id: garden, size: 4, reward: 7, team: green}
    - {id: paint, size: 2, reward: 3, team: green}

budgets:
  - {norm: sum, limit: 19}

rules:
  - {type: theirs, where: {team: green}, percent: 50}
