description: A second-price auction with a reserve. Change the price in auction.ts, and see what breaks.
mechanism: ./auction.ts
items: [lot]
buyers:
  - id: bidder
    count: 3
    prior: { value: { discrete: { values: [10, 40, 70, 100] } } }
check: [dsic, bic, ex-post-ir, wbb]
