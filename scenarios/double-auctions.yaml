description: >-
  Four double auctions on one market. Each gives up something: vcg runs a deficit, k-double invites shading,
  and mcafee and sbba lose a trade.
sweep: {parameter: auction, values: [vcg, k-double, mcafee, sbba]}
mechanism: $auction
markets: 1000
buyers:
  - {id: buyer, count: 3, prior: {value: {uniform: [0, 1]}}}
sellers:
  - {id: seller, count: 3, prior: {value: {uniform: [0, 1]}}}
check: [dsic, ex-post-ir, wbb, sbb, dsbb]
