problem:
  type: selection
  items: {file: projects.xlsx, sheet: Projects, columns: {id: Project, reward: Value}, totals: drop}
budgets:
  - {name: money, norm: sum, size: cost, limit: 80}
  - {name: largest team, norm: max, size: cost, group: team, limit: 50}
rules:
  - {type: needs, pairs: [{item: lift, needs: roof}]}
  - {name: two or more, type: total, at_least: 2}
plan: keep_input
report: {title: Projects, words: {item: project, reward: value}, units: {reward: €}, columns: [team]}
solver: {gap: 0, time_limit: 600, threads: 1}
