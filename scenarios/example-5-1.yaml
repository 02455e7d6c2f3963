description: >-
  The paper's Example 5.1. Both prices are 2. The first type would take both items if they were sure to come,
  but with each arriving half the time she does best to request a alone.
mechanism: m-add
buyers:
  - id: buyer
    prior:
      types:
        - {p: 0.5, xos: [{a: 0, b: 2}, {a: 8, b: 0}, {a: 7, b: 2}]}
        - {p: 0.5, additive: {a: 1, b: 6}}
sellers:
  - {id: s1, items: [a], prior: {value: 0}}
  - {id: s2, items: [b], prior: {value: 0}}
expect: {bic: holds}
