description: >-
  Section 6 asks whether offers need be scaled down by q. Always offering raises welfare. But a buyer who is
  still told to expect half of her request insures herself with a spare, and now always has to pay for it.
sweep: {parameter: offer, values: [scaled, always]}
mechanism: {name: m-add, offer: $offer}
buyers:
  - id: buyer
    prior:
      types:
        - {p: 0.5, unitDemand: {a: 20, b: 19}}
        - {p: 0.5, unitDemand: {a: 2, b: 8}}
sellers:
  - {id: a, prior: {value: 0}}
  - {id: b, prior: {value: 0}}
