description: >-
  In a k-double auction a trader can move the price only when she is at the margin, so her regret falls fast as
  the market grows.
sweep: {parameter: n, values: [1, 2, 4, 8]}
mechanism: k-double
markets: 1500
buyers:
  - {id: buyer, count: $n, prior: {value: {uniform: [0, 1]}}}
sellers:
  - {id: seller, count: $n, prior: {value: {uniform: [0, 1]}}}
check: [dsic, ex-post-ir, dsbb]
expect: {dsic: violated}
