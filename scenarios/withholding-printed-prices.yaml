description: >-
  The paper's reason for not running m1-supply on a seller with two items, at the prices that it prints.
  She gains by keeping back a, but only when she is offered both: no fixed misreport gains anything.
mechanism: {name: m1-supply, prices: {a: 21, b: 20}}
buyers:
  - id: buyer
    prior: {xos: [{a: 42}, {b: 40}]}
sellers:
  - id: seller
    items: [a, b]
    prior: {additive: {a: 10, b: 0}}
expect: {dsic: violated, bic: violated}
