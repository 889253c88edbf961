problem: {type: pabulib, file: town.pb, reward: coverage}
solver: {gap: 0, time_limit: 600, threads: 1}
