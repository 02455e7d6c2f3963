description: Three traders under m-bd. Nobody gains by lying, but the auctioneer is left with money.
mechanism: m-bd
traders:
  - id: t1
    items: [a, b]
    prior:
      types:
        - {p: 0.6, additive: {a: 2, b: 3, c: 1}}
        - {p: 0.4, additive: {a: 9, b: 8, c: 13}}
  - id: t2
    items: [c]
    prior:
      types:
        - {p: 0.7, xos: [{a: 16, c: 4}, {b: 7, c: 3}]}
        - {p: 0.3, additive: {a: 1, b: 6, c: 10}}
  - id: t3
    items: []
    prior:
      types:
        - {p: 0.5, unitDemand: {a: 11, b: 14, c: 9}}
        - {p: 0.5, additive: {a: 4, b: 12, c: 6}}
expect: {dsic: holds, sbb: violated}
