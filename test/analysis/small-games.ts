// Random small games, and their largest breaches by a brute force that shares nothing with the analysis.
//
// A game is plain data. An agent has `types`, each with a chance `p` and additive `values`. Buyers come first.
// A node of the tree is one of these:
//   leaf           `owners` has an agent for each item, or NOBODY if it stays put; `pays` has each agent's payment
//   flip, pick     `next` has a subtree for each of `chances`
//   buys, sells    `agent` is offered `items` at `price`; `next` is [refused, accepted]
//   demand         `agent` sees `items` at `prices`; `next` has a subtree for each of `subsets(items)`
//   bid            `next` has a subtree for each of the bids 0, 1 and 2
import type { Round } from "../../src/play/mechanism.ts";

const NOBODY = -1;
const MOST_STRATEGY_PROFILES = 600;

const range = (count) => Array.from({ length: count }, (_, at) => at);
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
const product = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((x) => [...row, x])), [[]]);
const subsets = (items) => items.reduce((sets, item) => sets.concat(sets.map((set) => [...set, item])), [[]]);
const worth = (values, items) => sum(items.map((item) => values[item]));

/** `truth` has the largest breach of each claim, which is 0 where it holds. */
export function randomGame(seed) {
  const random = generator(seed);
  for (;;) {
    const game = drawGame(random);
    const { runs, choices } = unfold(game);
    const profiles = choices.flatMap((sets) => [...sets.values()]).reduce((all, set) => all * set.answers, 1);
    const valued = game.agents.some(({ types }) => types.some(({ values }) => sum(values) > 0));
    if (!valued || profiles === 1 || profiles > MOST_STRATEGY_PROFILES) continue;
    return { document: documentOf(game, `small-game-${seed}`), truth: bruteForce(game, runs, choices) };
  }
}

// The generator

function generator(seed) {
  let state = Math.imul(seed, 0x85ebca6b);
  const below = (count) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % count;
  };
  const shuffle = (options) => {
    const left = [...options];
    return options.map(() => left.splice(below(left.length), 1)[0]);
  };
  return { below, shuffle, one: (options) => options[below(options.length)] };
}

function drawGame({ below, one, shuffle }) {
  const shape = one(["lot", "lot", "pair", "trade"]);
  const items = range(shape === "pair" ? 2 : 1);
  const everyone = range(one([2, 2, 3]));
  const seller = shape === "trade" ? everyone.at(-1) : NOBODY;
  const buyers = everyone.filter((agent) => agent !== seller);
  const bids = shape !== "pair" && below(5) < 2;
  const levels = range(bids ? 3 : 4);
  const ticks = levels.slice(1).map((level) => level - 0.5);
  const agents = everyone.map(() => {
    const drawn = shuffle(product(items.map(() => levels))).slice(0, one([1, 2, 2, 3, 3]));
    const weights = drawn.map(() => 1 + below(3));
    return { types: drawn.map((values, at) => ({ p: weights[at] / sum(weights), values })) };
  });

  const NO_SALE = { kind: "leaf", owners: items.map(() => NOBODY), pays: everyone.map(() => 0) };
  const paying = (leaf, agent, amount) => ({
    ...leaf,
    pays: leaf.pays.with(agent, leaf.pays[agent] + amount),
  });
  const sale = (buyer, bundle, price, leaf = NO_SALE) => {
    const owners = leaf.owners.map((owner, item) => (bundle.includes(item) ? buyer : owner));
    const paid = paying({ ...leaf, owners }, buyer, price);
    return seller === NOBODY ? paid : paying(paid, seller, -price);
  };
  const offer = (agent, bundle, price, refused, accepted) => {
    const kind = agent === seller ? "sells" : "buys";
    return { kind, agent, items: bundle, price, next: [refused, accepted] };
  };
  const menu = (agent, shelf, prices, then) => {
    const shown = prices.map((price, item) => (shelf.includes(item) ? price : 0));
    return { kind: "demand", agent, items: shelf, prices: shown, next: subsets(shelf).map(then) };
  };
  const bid = (agent, then) => ({ kind: "bid", agent, next: range(3).map(then) });
  const coin = (then) => {
    const chance = one([0.25, 0.5, 0.75]);
    const [kind, chances] = below(3) ? ["flip", [chance, 1 - chance]] : ["pick", [1 / 3, 1 / 3, 1 / 3]];
    return { kind, chances, next: chances.map((_, at) => then(at)) };
  };
  const anyQuery = (then, agent = one(everyone)) => {
    if (bids && below(3) === 0) return bid(agent, then);
    if (shape === "pair" && below(3) === 0)
      return menu(agent, items, [one(ticks), one(ticks)], (_, at) => then(at));
    return offer(agent, one(subsets(items).slice(1)), one(ticks), then(0), then(1));
  };
  const everyLeaf = (node, change) =>
    node.next ? { ...node, next: node.next.map((child) => everyLeaf(child, change)) } : change(node);
  /** The seller, if there is one, must agree to the price first. */
  const agreed = (price, node) => (seller === NOBODY ? node : offer(seller, items, price, NO_SALE, node));

  const queue = (order, bundle, price, leaf = NO_SALE) =>
    order.reduceRight(
      (rest, buyer) => offer(buyer, bundle, price, rest, sale(buyer, bundle, price, leaf)),
      leaf,
    );

  function posted() {
    const price = one(ticks);
    return agreed(price, queue(shuffle(buyers), items, price));
  }

  function menus() {
    const prices = items.map(() => one(ticks));
    const serve = ([buyer, ...rest], leaf) => {
      const shelf = items.filter((item) => leaf.owners[item] === NOBODY);
      if (buyer === undefined || shelf.length === 0) return leaf;
      return menu(buyer, shelf, prices, (taken) =>
        serve(rest, sale(buyer, taken, worth(prices, taken), leaf)),
      );
    };
    return serve(shuffle(buyers), NO_SALE);
  }

  /** `left` has the bidders still in, the next to be asked first, each with the last price that she accepted. */
  function clock(bundle = items, top = one(ticks), leaf = NO_SALE) {
    const tick = (left) => {
      const [[buyer, accepted], ...rest] = left;
      const price = accepted === 0 ? 0.5 : accepted + 1;
      if (rest.length === 0 || price > top) return sale(buyer, bundle, accepted, leaf);
      return offer(buyer, bundle, price, tick(rest), tick([...rest, [buyer, price]]));
    };
    return tick(buyers.map((buyer) => [buyer, 0]));
  }

  function twoClocks() {
    const [first, second] = [one([0.5, 1.5]), one([0.5, 1.5])];
    return everyLeaf(clock([0], first), (leaf) => clock([1], second, leaf));
  }

  /** Everyone answers unseen by the rest: with a bid, or else to one offer, and a coin picks among the keen. */
  function sealed() {
    const price = one(ticks);
    const settle = (said) => {
      if (!bids) {
        const keen = buyers.filter((buyer) => said[buyer]);
        if (keen.length === 0 || said[seller] === 0) return NO_SALE;
        if (keen.length === 1) return sale(keen[0], items, price);
        const chances = keen.map(() => 1 / keen.length);
        return { kind: "pick", chances, next: keen.map((buyer) => sale(buyer, items, price)) };
      }
      const [first, second] = buyers.toSorted((a, b) => said[b] - said[a]);
      const owed = Math.max(said[second] ?? 0, said[seller] ?? 0);
      if (said[first] < owed) return NO_SALE;
      const leaf = sale(first, items, owed);
      return seller === NOBODY ? leaf : paying(leaf, seller, owed - said[first]);
    };
    const ask = (said) => {
      if (said.length === everyone.length) return settle(said);
      const then = (answer) => ask([...said, answer]);
      return bids ? bid(said.length, then) : offer(said.length, items, price, then(0), then(1));
    };
    return ask([]);
  }

  /** A posted price, and a transfer to the buyer that hangs on a rival's answer to an offer that binds nobody. */
  function sideDeal() {
    const buyer = one(buyers);
    const rival = one(everyone.filter((agent) => agent !== buyer));
    const [price, quote, stake] = [one(ticks), one(ticks), one([1, 2, 4])];
    const poll = (leaf, no, yes) =>
      offer(rival, items, quote, paying(leaf, buyer, no), paying(leaf, buyer, yes));
    const bought = sale(buyer, items, price);
    if (below(2)) {
      // The same transfer either way, but the rival learns what the buyer did, by being asked twice.
      const echo = poll(bought, 0, -stake);
      const told = offer(rival, items, one(ticks), echo, echo);
      return agreed(price, offer(buyer, items, price, poll(NO_SALE, 0, -stake), told));
    }
    // Buying brings a bet, which is fair under the rival's prior.
    const accepts = ({ values }) => honestAnswer(poll(bought, 0, 0), values);
    const chance = sum(agents[rival].types.filter(accepts).map(({ p }) => p));
    const bet = poll(bought, -stake * chance, stake * (1 - chance));
    return agreed(price, offer(buyer, items, price, NO_SALE, bet));
  }

  function anyTree(depth = 3) {
    if (depth === 0 || below(6) === 0) return below(3) ? sale(one(buyers), items, one(ticks)) : NO_SALE;
    return (below(4) ? anyQuery : coin)(() => anyTree(depth - 1));
  }

  function mutate(node) {
    if (node.next && below(4)) {
      const at = below(node.next.length);
      return { ...node, next: node.next.with(at, mutate(node.next[at])) };
    }
    const [agent, amount] = [one(everyone), one([-1, -0.5, 0.5, 1])];
    const shifted = () => everyLeaf(node, (leaf) => paying(leaf, agent, amount));
    const [item, owner] = [one(items), one([NOBODY, ...buyers])];
    return one([
      shifted,
      () => everyLeaf(node, (leaf) => ({ ...leaf, owners: leaf.owners.with(item, owner) })),
      () => (node.price ? { ...node, price: one(ticks) } : anyTree(1)),
      () => coin((at) => (at === 0 ? shifted() : node)),
      () => anyQuery(() => node),
      () => anyQuery((answer) => (answer === 0 ? node : shifted())),
    ])();
  }

  const starts = [posted, sealed, sealed, sealed, sideDeal, sideDeal, sideDeal, anyTree];
  if (shape === "lot") starts.push(clock, clock);
  if (shape === "pair") starts.push(menus, menus, twoClocks, twoClocks, twoClocks);
  let tree = below(6) ? one(starts)() : coin(() => one(starts)());
  for (let left = one([0, 0, 1, 1, 2]); left > 0; left--) tree = mutate(tree);
  return { agents, items, seller, bids, tree };
}

// The game as a scenario

function documentOf({ agents, items, seller, bids, tree }, name) {
  const names = items.map((item) => "ab"[item]);
  const valuation = (values) =>
    items.length === 1 ? { value: values[0] } : { additive: { a: values[0], b: values[1] } };
  const entries = agents.map(({ types }, at) => ({
    id: at === seller ? "s1" : `b${at + 1}`,
    prior: { types: types.map(({ p, values }) => ({ p, ...valuation(values) })) },
  }));
  return {
    mechanism: { name, run: (_, round) => play(tree, round) },
    buyers: entries.filter((_, at) => at !== seller),
    ...(seller === NOBODY ? { items: names } : { sellers: [{ ...entries[seller], items: names }] }),
    ...(bids && { reports: { min: 0, max: 2, step: 1 } }),
    check: ["osp", "dominant", "dsic", "bic"],
  };
}

function play(tree, round: Round) {
  let node = tree;
  while (node.next) node = node.next[branch(node, round)];
  for (const [item, owner] of node.owners.entries())
    if (owner !== NOBODY) round.give([item], round.agents[owner]);
  for (const [agent, amount] of node.pays.entries())
    if (amount !== 0) round.charge(round.agents[agent], amount);
}

function branch({ kind, agent, items, price, prices, chances }, { agents, coins }: Round) {
  if (kind === "flip") return coins.flip(chances[0]) ? 0 : 1;
  if (kind === "pick") return coins.pick(chances.length);
  if (kind === "bid") return agents[agent].bid();
  if (kind === "demand")
    return sum(agents[agent].demand(items, prices).map((item) => 2 ** items.indexOf(item)));
  return agents[agent][kind](items, price) ? 1 : 0;
}

// The brute force

/** Whole values against half-integer prices leave no ties. */
function honestAnswer({ kind, items, price, prices }, values) {
  if (kind === "bid") return sum(values);
  if (kind === "buys") return worth(values, items) > price ? 1 : 0;
  if (kind === "sells") return worth(values, items) < price ? 1 : 0;
  const margins = subsets(items).map((bundle) => worth(values, bundle) - worth(prices, bundle));
  return margins.indexOf(Math.max(...margins));
}

/**
 * `choices` has each agent's information sets, keyed by her queries and answers so far. `runs` has every path
 * through the tree, with the chance of its coins and each agent's `moves` along it.
 */
function unfold({ agents, tree }) {
  const choices = agents.map(() => new Map());
  const runs = [];
  const visit = (node, chance, moves) => {
    if (!node.next) return void runs.push({ leaf: node, chance, moves });
    if (node.chances) {
      for (const [at, child] of node.next.entries()) visit(child, chance * node.chances[at], moves);
      return;
    }
    const [sets, own] = [choices[node.agent], moves[node.agent]];
    const key = JSON.stringify([own, node.kind, node.items, node.price, node.prices]);
    if (!sets.has(key)) sets.set(key, { index: sets.size, query: node, answers: node.next.length });
    for (const [answer, child] of node.next.entries()) {
      visit(child, chance, moves.with(node.agent, [...own, { set: sets.get(key).index, answer }]));
    }
  };
  visit(
    tree,
    1,
    agents.map(() => []),
  );
  return { runs, choices };
}

function bruteForce({ agents, seller }, runs, choices) {
  // A pure strategy has an answer for each information set.
  const sets = choices.map((own) => [...own.values()]);
  const strategies = sets.map((own) => product(own.map(({ answers }) => range(answers))));
  const honest = (agent, { values }) => sets[agent].map(({ query }) => honestAnswer(query, values));
  const allowedBy = (among, agent, strategy) =>
    among.filter(({ moves }) => moves[agent].every(({ set, answer }) => strategy[set] === answer));
  const truth = { osp: 0, dominant: 0, dsic: 0, bic: 0 };
  const note = (claim, breach) => {
    if (breach > truth[claim] + 1e-9) truth[claim] = breach;
  };

  for (const [agent, { types }] of agents.entries()) {
    const rivals = range(agents.length).filter((other) => other !== agent);
    const against = (plays) => rivals.reduce((left, rival, at) => allowedBy(left, rival, plays[at]), runs);
    const anyRivals = product(rivals.map((rival) => strategies[rival])).map(against);
    const honestRivals = product(rivals.map((rival) => agents[rival].types)).map((profile) => ({
      p: profile.reduce((chance, { p }) => chance * p, 1),
      open: against(profile.map((type, at) => honest(rivals[at], type))),
    }));

    for (const type of types) {
      const truthful = honest(agent, type);
      const holds = (owner) => (owner === NOBODY ? seller : owner) === agent;
      const utility = ({ leaf }) =>
        sum(type.values.filter((_, item) => holds(leaf.owners[item]))) - leaf.pays[agent];
      const expected = (open, strategy) =>
        sum(allowedBy(open, agent, strategy).map((run) => run.chance * utility(run)));
      const gain = (open, strategy) => expected(open, strategy) - expected(open, truthful);
      const reaching = (set, strategy) =>
        anyRivals
          .flatMap((open) => allowedBy(open, agent, strategy))
          .filter(({ moves }) => moves[agent].some((move) => move.set === set))
          .map(utility);
      const underTruth = truthful.map((_, set) => reaching(set, truthful));

      for (const deviation of strategies[agent]) {
        for (const open of anyRivals) note("dominant", gain(open, deviation));
        for (const { open } of honestRivals) note("dsic", gain(open, deviation));
        note("bic", sum(honestRivals.map(({ p, open }) => p * gain(open, deviation))));
        // She recalls her answers, so two strategies that both reach a set have agreed until then.
        for (const [set, answer] of deviation.entries()) {
          if (answer === truthful[set] || underTruth[set].length === 0) continue;
          note("osp", Math.max(...reaching(set, deviation)) - Math.min(...underTruth[set]));
        }
      }
    }
  }
  return truth;
}
