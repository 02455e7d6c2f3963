description: >-
  Withholding is no accident of the paper's numbers. Here the buyer wants either item, and the seller steers
  her to the one with the better margin.
mechanism: m1-supply
markets: 2000
buyers:
  - id: buyer
    prior: {unitDemand: {a: {uniform: [20, 60]}, b: {uniform: [10, 50]}}}
sellers:
  - id: seller
    items: [a, b]
    prior: {additive: {a: {uniform: [0, 10]}, b: {uniform: [0, 4]}}}
expect: {dsic: violated, bic: violated}
