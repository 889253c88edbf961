# Reviewers with fair loads. Each row is a reviewer's bid for a paper, and the reward is how well they match.
problem: {type: selection, items: bids.csv}
budgets:
  - {name: pages of the two busiest, norm: {type: top, count: 2}, size: pages, group: reviewer, limit: 112}
rules:
  - {name: two reviews, type: total, each: paper, exactly: 2}
  - {name: fair loads, type: total, each: reviewer, at_least: 2, at_most: most_papers.csv}
  - {name: a senior, type: total, where: {level: senior}, each: paper, at_least: 1}
  - {name: no conflict of interest, type: forbid, where: {conflict: "yes"}}
solver:
  gap: 0
