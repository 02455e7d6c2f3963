description: >-
  Section 6 asks whether buyers could simply assume that each item arrives independently. This buyer then
  requests a spare as insurance, though both come from one seller and so arrive together.
sweep: {parameter: arrival, values: [by-seller, independent]}
mechanism: {name: m-add, arrival: $arrival}
buyers:
  - id: buyer
    prior:
      types:
        - {p: 0.5, unitDemand: {a: 20, b: 19}}
        - {p: 0.5, unitDemand: {a: 2, b: 8}}
sellers:
  - id: seller
    items: [a, b]
    prior: {additive: {a: 0, b: 0}}
