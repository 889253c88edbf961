# Capital budgeting over three years. Money is in thousands, and the reward is the net present value.
problem: {type: selection, items: projects.csv}
budgets:
  - {name: year 1, norm: sum, size: year1, limit: 900}
  - {name: year 2, norm: sum, size: year2, limit: 800}
  - {name: year 3, norm: sum, size: year3, limit: 600}
rules:
  - {name: required by law, type: require, where: {mandatory: "yes"}}
  - {name: dependencies, type: needs, column: needs}
  - {name: every plant, type: total, each: plant, at_least: 2}
  - {name: no net hiring, type: total, of: staff, at_most: 0}
solver:
  gap: 0
