description: >-
  A control that must fail. With two uniform bidders, the BIC regret at value v is v²/4, with mean 1/12, and the
  mean DSIC regret is 1/6. Bidders who learn come to bid about half their values, which is an equilibrium.
mechanism: first-price
markets: 4000
items: [lot]
buyers:
  - {id: bidder, count: 2, prior: {value: {uniform: [0, 1]}}}
baseline: {bidder: {name: linear, slope: 0.5}}
learning: true
expect: {dsic: violated, bic: violated, equilibrium: holds}
