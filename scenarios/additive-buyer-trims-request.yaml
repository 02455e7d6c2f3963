description: >-
  Corollary 5.7 makes m-add DSIC for additive buyers. Here one type of the seller refuses the pair but would
  sell a alone, and against that type the buyer gains by asking for less. BIC holds.
mechanism: m-add
buyers:
  - id: buyer
    prior: {additive: {a: 10, b: 10}}
sellers:
  - id: seller
    items: [a, b]
    prior:
      types:
        - {p: 0.8, additive: {a: 0, b: 0}}
        - {p: 0.2, additive: {a: 0, b: 12}}
expect: {dsic: violated, bic: holds}
