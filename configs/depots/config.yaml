# Open three of eight depots to supply shops within 35 km. A shop costs its depot the distance times
# its trips a week, and the norms see each depot's total. A depot has bays for eight shops; the
# harbour has twelve, and the mill only four.
problem:
  type: facility_location
  open: 3
  facilities: depots.csv
  clients: {file: shops.csv, columns: {reward: margin}}
  distance: great_circle
  radius: 35
  weight: trips
  system: {type: uniform, rank: 8}
  systems:
    harbour: {type: uniform, rank: 12}
    mill: {type: uniform, rank: 4}

budgets:
  - {name: busiest depot, norm: max, limit: 420}
  - {name: all driving, norm: sum, limit: 1000}

report:
  title: Which depots to open
  words: {client: shop, facility: depot, size: driving, reward: margin}
  units: {reward: £, size: km, busiest depot: km, all driving: km}
  columns: [trips]
