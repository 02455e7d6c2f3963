description: Three pupils, and three schools with a seat each. No money moves, and earlier pupils have priority.
mechanism: ./immediate-acceptance.ts
items: [north, south, west]
buyers:
  - {id: ada, prior: {unitDemand: {north: 10, south: 8, west: 1}}}
  - {id: ben, prior: {unitDemand: {north: 10, south: 8, west: 1}}}
  - {id: cy, prior: {unitDemand: {north: 3, south: 10, west: 1}}}
check: [dsic, ./stable.ts]
expect: {dsic: violated, ./stable.ts: violated}
