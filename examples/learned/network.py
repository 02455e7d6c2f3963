"""An auction in the shape of a learned one, in float32. Its weights are random, so it is far from truthful."""
from functools import cache

import numpy as np

claims = ["ex-post-ir"]


@cache
def layers(agents, items, hidden, seed):
    random = np.random.default_rng(seed)
    sizes = [agents * items, hidden, hidden, agents * items + agents]
    return [(random.normal(0, 2 / rows**0.5, (rows, columns)).astype("f"), random.normal(0, 0.3, columns).astype("f"))
            for rows, columns in zip(sizes, sizes[1:])]


def clear(reports, hidden=24, seed=0):
    runs, agents, items = reports.shape
    bids = reports.astype("f")
    *inner, (weights, bias) = layers(agents, items, hidden, seed)
    signal = 2 * bids.reshape(runs, -1) - 1
    for matrix, shift in inner:
        signal = np.tanh(signal @ matrix + shift)
    output = signal @ weights + bias
    odds = np.exp(0.5 * output[:, agents:].reshape(bids.shape) + 8 * (np.minimum(bids, 2) - 0.5))
    chances = odds / (1 + odds.sum(axis=1, keepdims=True))
    # She pays a share of what she says that her chances are worth, so the truth never loses.
    share = 0.6 + 0.1 * np.tanh(output[:, :agents])
    return chances, share * (chances * bids).sum(axis=2)
