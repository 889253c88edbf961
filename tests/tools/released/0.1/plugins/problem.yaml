problem:
  type: theirs
  items:
    - {id: banner, width: 6, height: 1.5, reward: 20}
    - {id: poster, width: 2, height: 3, reward: 13}
    - {id: sign, width: 2.5, height: 2, reward: 12}
    - {id: flyer, width: 1, height: 2, reward: 3}

budgets:
  - {norm: sum, limit: 16}
