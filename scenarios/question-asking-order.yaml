description: >-
  The paper lets buyers be asked in any order. No order gives anyone regret, but welfare depends on whether the
  keen buyer comes first.
sweep: {parameter: order, values: [given, reversed, random]}
mechanism: {name: m1-supply, order: $order}
buyers:
  - {id: lukewarm, prior: {additive: {a: 12, b: 11}}}
  - id: keen
    prior: {additive: {a: {discrete: {values: [16, 24]}}, b: 20}}
sellers:
  - {id: a, prior: {value: 1}}
  - {id: b, prior: {value: 2}}
