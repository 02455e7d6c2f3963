description: >-
  VCG is truthful for one agent under one name. Against a bidder who wants only the pair, the two who want one
  item each can collude to win for nothing, and one of them can do as well under two names.
mechanism: vcg
items: [a, b]
buyers:
  - id: pair
    prior: {xor: [{items: [a, b], value: 10}]}
  - id: left
    prior: {xor: [{items: [a], value: 4}, {items: [a, b], value: 6}]}
  - id: right
    prior: {xor: [{items: [b], value: 3}]}
check: [dsic, bic, ex-post-ir, interim-ir, wbb, approximation, collusion-proof, false-name-proof]
expect: {collusion-proof: violated, false-name-proof: violated}
