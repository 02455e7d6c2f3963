description: A price clock that rises in ones, against the sealed bids that end the same way.
mechanism: $rule
items: [lot]
buyers:
  - {id: bidder, count: 3, prior: {value: {discrete: {values: [2, 5, 8]}}}}
reports: {min: 0, max: 8, step: 1}
check: [dominant, osp]
sweep: {parameter: rule, values: [{name: english, step: 1}, second-price]}
