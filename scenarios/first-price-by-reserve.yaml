description: >-
  Which reserve earns a first-price auction most, once its two bidders have adapted to it? At equilibrium the revenue
  is 1/3 + r² - 4r³/3, which is largest at r = 1/2. Truthful bids would make every reserve look like a loss.
sweep: {parameter: reserve, values: [0, 0.25, 0.5, 0.75]}
mechanism: {name: first-price, reserve: $reserve}
markets: 4000
items: [lot]
buyers:
  - {id: bidder, count: 2, prior: {value: {uniform: [0, 1]}}}
baseline: solve
check: [equilibrium]
expect: {equilibrium: holds}
