RESERVE = 20

claims = ["dsic", "ex-post-ir", "wbb"]


def run(reports, market):
    bids = [report["value"] for report in reports]
    best = bids.index(max(bids))
    if bids[best] < RESERVE:
        return {}
    price = max([RESERVE, *bids[:best], *bids[best + 1 :]])
    winner = market["agents"][best]["id"]
    return {"allocation": {winner: market["items"]}, "payments": {winner: price}}
