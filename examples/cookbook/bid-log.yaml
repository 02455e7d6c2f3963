description: What a reserve would have earned in twelve past auctions.
mechanism: {name: second-price, reserve: $reserve}
items: [lot]
log: {file: bids.csv, auction: auction, value: bid}
check: [dsic]
sweep: {parameter: reserve, values: [0, 40, 80]}
