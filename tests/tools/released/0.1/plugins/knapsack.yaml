problem:
  type: scheduling
  machines: 2
  jobs:
    - {id: roof, size: 9}
    - {id: lift, size: 7}
    - {id: boiler, size: 6}
    - {id: windows, size: 5}
    - {id: garden, size: 4}
    - {id: paint, size: 2}

reward:
  type: coverage
  covers:
    - {item: roof, topic: dry}
    - {item: roof, topic: warm}
    - {item: lift, topic: access}
    - {item: boiler, topic: warm}
    - {item: windows, topic: quiet}
    - {item: windows, topic: bright}
    - {item: garden, topic: green}
    - {item: paint, topic: bright}

budgets:
  - {norm: {type: lp, p: 2}, limit: 14}

solver:
  algorithm: {type: submodular_bicriteria, knapsack: theirs}
