description: >-
  The same market at the prices that the pricing rule gives, 21 and 0. Withholding still pays, but now it is
  b that she keeps back, so that the buyer cannot take it for nothing.
mechanism: m1-supply
buyers:
  - id: buyer
    prior: {xos: [{a: 42}, {b: 40}]}
sellers:
  - id: seller
    items: [a, b]
    prior: {additive: {a: 10, b: 0}}
expect: {dsic: violated, bic: violated}
