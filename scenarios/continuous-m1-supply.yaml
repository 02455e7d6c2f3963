description: >-
  Theorem 4.1 with continuous priors, so by sampling. Each seller has one item, and her own kind of
  distribution.
mechanism: m1-supply
markets: 2000
buyers:
  - id: buyer
    count: 3
    prior:
      xos:
        - {a: {uniform: [0, 40]}, b: {uniform: [0, 20]}}
        - {b: {uniform: [0, 30]}, c: {uniform: [0, 40]}}
sellers:
  - {id: a, prior: {value: {uniform: [0, 12]}}}
  - {id: b, prior: {value: {exponential: {mean: 5}}}}
  - {id: c, prior: {value: {lognormal: {mu: 1.2, sigma: 0.8}}}}
