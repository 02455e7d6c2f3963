description: >-
  Theorem 5.2 on 8 XOS buyers, 6 sellers and 12 items. A buyer who knew which sellers would refuse could do
  better, so DSIC fails. On average over the sellers, truth is her best play.
mechanism: m-add
markets: 4000
buyers:
  - id: buyer
    count: 8
    prior:
      xos:
        - {a1: &value {uniform: [0, 40]}, a2: *value, b1: *value, b2: *value, c1: *value}
        - {c1: *value, c2: *value, d1: *value, d2: *value, e1: *value}
        - {e1: *value, e2: *value, f1: *value, f2: *value, a1: *value}
sellers:
  - {id: a, items: [a1, a2], prior: {additive: {a1: &cost {exponential: {mean: 6}}, a2: *cost}}}
  - {id: b, items: [b1, b2], prior: {additive: {b1: *cost, b2: *cost}}}
  - {id: c, items: [c1, c2], prior: {additive: {c1: *cost, c2: *cost}}}
  - {id: d, items: [d1, d2], prior: {additive: {d1: *cost, d2: *cost}}}
  - {id: e, items: [e1, e2], prior: {additive: {e1: *cost, e2: *cost}}}
  - {id: f, items: [f1, f2], prior: {additive: {f1: *cost, f2: *cost}}}
expect: {dsic: violated}
