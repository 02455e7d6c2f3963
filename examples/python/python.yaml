description: A second-price auction with a reserve, written in Python.
mechanism:
  command: [python3, auction.py]
  claims: [dsic, ex-post-ir, wbb]
  options: { reserve: 20 }
items: [lot]
buyers:
  - { id: bidder, count: 3, prior: { value: { uniform: [0, 100] } } }
check: [dsic, bic, ex-post-ir, wbb]
