"""The notebook that a user would otherwise write: McAfee's auction at 10x10 on U[0,1], vectorised.

Prints clearings per CPU second, draws included, and the mean gain from trade (about 2.342).
"""
import time

import numpy as np

SIZE, BATCH, BATCHES = 10, 100_000, 40
generator = np.random.default_rng(0)
market = np.arange(BATCH)
rank = np.arange(SIZE)


def mean_gain():
    bids = generator.random((BATCH, SIZE))
    asks = generator.random((BATCH, SIZE))
    bids.sort(axis=1)
    asks.sort(axis=1)
    bids = bids[:, ::-1]
    margins = bids - asks
    efficient = np.count_nonzero(margins >= 0, axis=1)
    marginal = (efficient - 1).clip(0)
    outside = efficient.clip(max=SIZE - 1)
    price = 0.5 * (bids[market, outside] + asks[market, outside])
    fits = (efficient < SIZE) & (price >= asks[market, marginal]) & (price <= bids[market, marginal])
    trades = np.where(fits, efficient, marginal)
    return np.sum(margins * (rank < trades[:, None])) / BATCH


mean_gain()
start = time.process_time()
gain = np.mean([mean_gain() for _ in range(BATCHES)])
print(BATCH * BATCHES / (time.process_time() - start), gain)
