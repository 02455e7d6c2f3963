"""A second-price auction with a reserve. It reads a batch of runs a line, and writes their outcomes."""
import json
import sys


def clear(market, options, run):
    bids = [report["value"] for report in run["reports"]]
    winner = max(range(len(bids)), key=lambda i: bids[i])  # a tie goes to the earliest
    if bids[winner] < options["reserve"]:
        return {}
    price = max([options["reserve"], *bids[:winner], *bids[winner + 1 :]])
    name = market["agents"][winner]["id"]
    return {"allocation": {name: market["items"]}, "payments": {name: price}}


for line in sys.stdin:
    batch = json.loads(line)
    outcomes = [clear(batch["market"], batch["options"], run) for run in batch["runs"]]
    print(json.dumps(outcomes), flush=True)
