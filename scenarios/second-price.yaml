description: >-
  A control that must pass. No bidder gains alone, and learners stay truthful. Two together do gain, when the
  loser bids nothing.
mechanism: second-price
markets: 2000
items: [lot]
buyers:
  - {id: bidder, count: 2, prior: {value: {uniform: [0, 1]}}}
check: [dsic, bic, ex-post-ir, interim-ir, wbb, collusion-proof]
learning: true
expect: {collusion-proof: violated}
