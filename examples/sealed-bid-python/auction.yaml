description: A second-price auction with a reserve. Change the price in auction.py, and see what breaks.
mechanism: ./auction.py
items: [lot]
buyers:
  - id: bidder
    count: 3
    prior: { value: { discrete: { values: [10, 40, 70, 100] } } }
check: [dsic, bic, ex-post-ir, wbb]
