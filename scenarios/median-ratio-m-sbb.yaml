description: >-
  With a third trader under m-sbb, the trade also needs the bystander to be the one left out. The ratio 12
  of Theorem 3.3, which builds on Theorem 3.1, is missed too.
mechanism: m-sbb
traders:
  - id: owner
    items: [a]
    prior: {types: [{p: 0.51, value: 1}, {p: 0.49, value: 2}]}
  - {id: taker, items: [], prior: {value: 1000}}
  - {id: bystander, items: [], prior: {value: 0}}
expect: {approximation: violated}
