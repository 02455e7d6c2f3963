description: A town needs three MWh. Every unit sold is paid the last offer accepted.
mechanism: {name: k-double, k: 0}
buyers:
  - {id: town, strategic: false, prior: {marginal: {mwh: [100, 100, 100]}}}
sellers:
  - {id: plant, items: {mwh: 2}, prior: {marginal: {mwh: [20, 30]}}}
  - {id: rival, items: {mwh: 2}, prior: {marginal: {mwh: [40, 90]}}}
check: [dsic]
expect: {dsic: violated}
