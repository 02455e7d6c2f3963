description: An agency with 60 to spend buys as many surveys as it can, one from each firm.
mechanism: ./equal-shares.ts
buyers:
  - {id: agency, strategic: false, budget: 60, prior: {additive: {survey: 50}}}
sellers:
  - id: firm
    count: 3
    items: {survey: 1}
    prior: {value: {discrete: {values: [10, 25, 40]}}}
reports: {min: 0, max: 60, step: 5}
check: [dsic, ./within-budget.ts]
