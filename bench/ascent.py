"""What a notebook would do with an auction's `clear`: python ascent.py FILE AGENTS ITEMS MARKETS

Prints the function's runs a second on one core at its best size of batch and at 4,096 runs a call; and the first bidder's
mean regret, its standard error and the seconds taken, by gradient ascent from many starts on values and reports in [0, 1].
"""
import os
import runpy
import sys
import time

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np

STARTS, STEPS, DIFFERENCE, BATCH = 16, 60, 1e-3, 512
clear = runpy.run_path(sys.argv[1])["clear"]
agents, items, markets = map(int, sys.argv[2:])
random = np.random.default_rng(1)


def rate(batch):
    reports = random.random((batch, agents, items))
    clear(reports)
    start, runs = time.process_time(), 0
    while time.process_time() < start + 1:
        clear(reports)
        runs += batch
    return runs / (time.process_time() - start)


def regrets(values):
    profiles = np.repeat(values, STARTS, axis=0)

    def utility(lies):
        reports = profiles.copy()
        reports[:, 0] = lies
        allocation, payments = clear(reports)
        return (allocation[:, 0] * profiles[:, 0]).sum(axis=1) - payments[:, 0]

    lies = random.random((len(profiles), items))
    lies[::STARTS] = values[:, 0]
    truthful = utility(profiles[:, 0])
    best, momentum, spread = truthful, 0, 0
    for step in range(1, STEPS + 1):
        here = utility(lies)
        best = np.maximum(best, here)
        gradient = np.stack([utility(lies + DIFFERENCE * unit) - here for unit in np.eye(items)], axis=1) / DIFFERENCE
        # Adam, with a rate that dies away.
        momentum, spread = 0.6 * momentum + 0.4 * gradient, 0.8 * spread + 0.2 * gradient**2
        lies = np.clip(lies + 0.2 * 0.93**step * momentum / (np.sqrt(spread) + 1e-9), 0, 1)
    return (best - truthful).reshape(-1, STARTS).max(axis=1)


rates = [rate(batch) for batch in (256, 1024, 4096)]
start = time.time()
values = random.random((markets, agents, items))
found = np.concatenate([regrets(values[at : at + BATCH // STARTS]) for at in range(0, markets, BATCH // STARTS)])
print(max(rates), rates[-1], found.mean(), found.std() / markets**0.5, time.time() - start)
