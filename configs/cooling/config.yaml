# Cool the five hottest servers by moving at most 50 virtual machines from where they are today.
# With `capacity`, a load is the share of a server that is in use.
problem: {type: scheduling, jobs: vms.csv, machines: servers.csv}

budgets:
  - {name: cpu, norm: max, size: cpu, capacity: cpu, limit: 1}
  - {name: memory, norm: max, size: memory, capacity: memory, limit: 1}

rules:
  - {type: moves, from: today.csv, at_most: 50}

minimize:
  name: hottest five
  norm: {type: top, count: 5, mean: true}
  size: cpu
  capacity: cpu

solver:
  gap: 0.02
  time_limit: 2

report:
  title: Cooling the hottest servers
  words: {job: VM, machine: server, objective: mean CPU load of the hottest five}
  units: {cpu: cores, memory: GiB}
