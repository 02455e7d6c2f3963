description: Two ad slots. The side slot gets half the clicks, and each advertiser has one value for a click.
mechanism: $rule
items: [top, side]
buyers:
  - id: advertiser
    count: 3
    draws: {click: {uniform: [0, 1]}}
    prior: {unitDemand: {top: click, side: 0.5 * click}}
check: [dsic, bic]
sweep: {parameter: rule, values: [{name: gsp, rates: [1, 0.5]}, vcg]}
