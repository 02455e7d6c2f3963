description: A block has room for two transactions, and each pays the highest fee left out. The miner keeps the fees.
mechanism: uniform-price
items: {slot: 2}
buyers:
  - {id: user, count: 3, prior: {value: {discrete: {values: [1, 4, 10]}}}}
check: [dsic, shill-proof]
expect: {dsic: holds, shill-proof: violated}
