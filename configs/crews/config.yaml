# A week's work orders for five crews. A crew's first 40 hours are paid anyway, the next 5 cost 95
# each and later ones 140. The gauge keeps the bill for all crews' overtime within its total.
problem:
  type: scheduling
  jobs: {file: orders.csv, columns: {size: hours, reward: revenue}}
  machines: crews.csv

budgets:
  - {name: longest week, norm: max, limit: 50}
  - name: overtime bill
    limit: 1
    norm:
      type: gauge
      total: 2000
      cost:
        type: piecewise_linear
        points: [{size: 40, cost: 0}, {size: 45, cost: 475}, {size: 46, cost: 615}]

solver:
  gap: 0.01

report:
  title: Crew plan for week 12
  words: {job: work order, machine: crew, size: time, reward: revenue}
  units: {reward: €, overtime bill: €, longest week: h, size: h}
  columns: [customer, yard]
