description: >-
  Theorem 4.1 on a market small enough to enumerate. Item c is worth too little to the buyers, against its
  seller's value, to be put on sale.
mechanism: m1-supply
buyers:
  - id: b1
    prior:
      types:
        - {p: 0.25, xos: [{a: 33, b: 6}, {b: 23, c: 9}]}
        - {p: 0.75, unitDemand: {a: 13, b: 25, c: 5}}
  - id: b2
    prior:
      types:
        - {p: 0.5, additive: {a: 17, b: 4, c: 11}}
        - {p: 0.5, xos: [{a: 26}, {b: 19, c: 8}]}
sellers:
  - id: s1
    items: [a]
    prior: {types: [{p: 0.8, value: 2}, {p: 0.2, value: 15}]}
  - {id: s2, items: [b], prior: {value: 3}}
  - {id: s3, items: [c], prior: {value: 7}}
expect: {dsic: holds}
