# Place pods on servers so that none runs out of CPU, memory or GPUs. With `capacity`, a load is the
# share of a server that is in use. A server with no GPU takes no pod that needs one.
problem: {type: scheduling, jobs: pods.csv, machines: servers.csv}

budgets:
  - {name: cpu, norm: max, size: cpu, capacity: cpu, base: system_cpu, limit: 1}
  - {name: memory, norm: max, size: memory, capacity: memory, limit: 1}
  - {name: gpu, norm: max, size: gpu, capacity: gpu, limit: 1}
  - name: busiest half          # of the servers, which average at most 90%
    norm: {type: top, share: 0.5, mean: true}
    size: cpu
    capacity: cpu
    base: system_cpu
    limit: 0.9
  - {name: batch by rack, norm: max, size: cpu, where: {tier: batch}, group: rack, limit: 56}

solver:
  gap: 0.02
