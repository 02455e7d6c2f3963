description: >-
  The withholding market under m-add. The buyer goes first and the seller gets one offer for all that was
  requested, so she has nothing to hold back.
mechanism: m-add
buyers:
  - id: buyer
    prior: {xos: [{a: 42}, {b: 40}]}
sellers:
  - id: seller
    items: [a, b]
    prior: {additive: {a: 10, b: 0}}
expect: {dsic: holds, bic: holds}
