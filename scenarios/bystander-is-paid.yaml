description: >-
  Why the paper asks for more than strong budget balance. m-sbb balances its budget by paying an agent who
  trades nothing.
mechanism: m-sbb
traders:
  - {id: o, items: [a], prior: {value: 1}}
  - {id: x, items: [], prior: {value: 10}}
  - {id: y, items: [], prior: {value: 6}}
  - {id: z, items: [], prior: {value: 0}}
expect: {sbb: holds, dsbb: violated}
