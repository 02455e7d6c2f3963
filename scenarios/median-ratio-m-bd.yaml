description: >-
  Nearly all the welfare lies in one trade, which needs two coins and the owner's median to fall right. That
  happens about one time in eight, so m-bd as sketched misses the ratio 4 of Theorem 3.1.
mechanism: m-bd
traders:
  - id: owner
    items: [a]
    prior: {types: [{p: 0.51, value: 1}, {p: 0.49, value: 2}]}
  - {id: taker, items: [], prior: {value: 1000}}
expect: {approximation: violated}
