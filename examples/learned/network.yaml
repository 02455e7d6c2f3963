description: The mean regret of a small network, for two additive bidders and two items.
mechanism: ./network.py
items: [a, b]
buyers:
  - id: bidder
    count: 2
    prior: {additive: {a: {uniform: [0, 1]}, b: {uniform: [0, 1]}}}
reports: {min: 0, max: 1}
tolerance: 1e-5
check: [dsic, ex-post-ir]
