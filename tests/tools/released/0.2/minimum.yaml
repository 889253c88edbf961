problem: {type: scheduling, jobs: {file: durations.json, constants: {memory: 1}}, machines: 2}
budgets: [{name: memory, norm: max, size: memory, limit: 3}]
rules: [{type: pin, to: [{job: a, machine: 2}]}]
minimize: [{name: makespan, norm: max}, {name: workers, norm: sum, over: used, weight: 0.5}]
solver: {gap: 0, time_limit: 600, threads: 1}
