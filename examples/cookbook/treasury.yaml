description: Two dealers bid for two lots of bills, and each would take both.
mechanism: $rule
items: {bills: 2}
buyers:
  - id: dealer
    count: 2
    prior: {marginal: {bills: [{uniform: [0, 1]}, {uniform: [0, 1]}]}}
check: [dsic]
sweep: {parameter: rule, values: [uniform-price, pay-as-bid, vcg]}
