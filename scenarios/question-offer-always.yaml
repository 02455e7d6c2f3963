description: >-
  Section 6 asks whether offers need be scaled down by q. In Example 5.1's market, always offering doubles the
  welfare. But a buyer who is still told to expect half of her request now does better to ask for more.
sweep: {parameter: offer, values: [scaled, always]}
mechanism: {name: m-add, offer: $offer}
buyers:
  - id: buyer
    prior:
      types:
        - {p: 0.5, xos: [{a: 8}, {a: 7, b: 4}]}
        - {p: 0.5, xos: [{a: 12}, {a: 9, b: 6}, {b: 7}]}
sellers:
  - {id: a, prior: {value: 0}}
  - {id: b, prior: {value: 0}}
