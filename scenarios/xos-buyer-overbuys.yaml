description: >-
  m-add is interim IR but not ex-post IR. A buyer who wants any two items requests three, as insurance, and
  loses when all three arrive.
mechanism: m-add
buyers:
  - id: buyer
    prior:
      types:
        - {p: 0.5, xos: [{a: 101, b: 100}, {a: 100, c: 100}, {b: 100, c: 100}]}
        - {p: 0.5, additive: {a: 183, b: 184, c: 284}}
sellers:
  - {id: sa, items: [a], prior: {value: 0}}
  - {id: sb, items: [b], prior: {value: 0}}
  - {id: sc, items: [c], prior: {value: 0}}
expect: {ex-post-ir: violated, interim-ir: holds}
