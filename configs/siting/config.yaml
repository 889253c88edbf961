# Open five depots among twenty sites, for the sake of the worst-served twentieth of the clients.
# With `over: clients` the norm sees each client's distance to its depot, in km.
problem:
  type: facility_location
  open: 5
  facilities: sites.csv
  clients: clients.csv
  distance: planar

minimize:
  name: worst twentieth
  norm: {type: top, share: 0.05, mean: true}
  over: clients

solver:
  gap: 0
