problem:
  type: assignment
  options:
    - {job: backup, machine: atlas, size: 5, reward: 9}
    - {job: backup, machine: boreas, size: 7, reward: 9}
    - {job: render, machine: atlas, size: 8, reward: 14}
    - {job: render, machine: boreas, size: 6, reward: 14}
    - {job: index, machine: atlas, size: 4, reward: 6}
    - {job: crawl, machine: boreas, size: 5, reward: 8}
    - {job: report, machine: atlas, size: 3, reward: 4}
    - {job: report, machine: boreas, size: 2, reward: 4}

budgets:
  - {norm: {type: lp, p: 2}, limit: 14}

solver:
  algorithm: {type: config_lp, single_facility: theirs}
