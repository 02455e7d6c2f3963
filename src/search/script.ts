import { keepShapeOf } from "../common/shapes.ts";
import type { Bundle } from "../market/bundle.ts";
import { legalAmount } from "../market/reports.ts";
import type { LegalReports } from "../market/spec.ts";
import { Valuation, type ValuationSpec } from "../market/valuation.ts";
import { type Answer, BID, optionsOf, type Query, REPORT, type Selection } from "../play/query.ts";
import type { Deviation, View } from "../play/strategy.ts";
import { type Erratic, erraticAnswer } from "./erratic.ts";
import { InformationSet, keyOf, type Rule } from "./information-set.ts";
import { answerWithin, type Margin } from "./margins.ts";
/** A deviation that the search made up. Whatever it leaves out is answered truthfully. */
export interface Script {
  /** Her answer whenever she is asked, except where `bids` or `reports` has one for that turn. */
  bid?: number;
  report?: ValuationSpec;
  bids?: (number | null)[];
  reports?: (ValuationSpec | null)[];
  margins?: Margin[];
  /** These overrule all the rest. */
  rules?: Rule[];
  erratic?: Erratic;
}

export interface Found {
  script: Script;
  utility: number;
}

/** A type, and a way of playing that may gain for her. */
export interface Lead {
  type: Valuation;
  script: Script;
}

/** It has every key. A spread that adds one makes a new hidden class each time, which costs more than a run. */
export function copyOf({ bid, report, bids, reports, margins, rules, erratic }: Script): Script {
  return { bid, report, bids, reports, margins, rules, erratic };
}

export function withReport(script: Script, report: ValuationSpec): Script {
  const copy = copyOf(script);
  copy.report = report;
  return copy;
}

export function withBid(script: Script, bid: number): Script {
  const copy = copyOf(script);
  copy.bid = bid;
  return copy;
}

export const TRUTH = copyOf({});
keepShapeOf(withBid(TRUTH, 0));

/** What she has been asked in a run, at most. */
export interface Turns {
  bids: number;
  reports: number;
  /** The options of each of her offers and requests. */
  selections: { options: Bundle; items: boolean }[];
}

/** One query, at the information set `key`: her answer without the script's rules, and with them. */
export interface Turn {
  key: number;
  query: Query;
  unruled: Answer;
  scripted: Answer;
}

/** Rules are costly to index, and are played again and again. */
const indexed = new WeakMap<Rule[], Map<number, Answer>>();

function indexOf(rules: Rule[]): Map<number, Answer> {
  const answers = indexed.get(rules) ?? new Map(rules.map((rule) => [keyOf(rule), rule.answer]));
  indexed.set(rules, answers);
  return answers;
}

/** A script in play. The search changes it between runs. */
export class ScriptedPlay implements Deviation {
  script: Script;
  readonly turns: Turns = { bids: 0, reports: 0, selections: [] };
  private informationSet: InformationSet | undefined = undefined;
  private bids = 0;
  private reports = 0;

  constructor(script: Script) {
    this.script = copyOf(script);
  }

  /** Shown when a run fails. */
  get label(): string {
    const { bid, report, bids = [], reports = [] } = this.script;
    const amounts = [bid, ...bids].filter((amount) => typeof amount === "number");
    const values = [report, ...reports].flatMap((given) => (given ? `[${given.numbers.join(", ")}]` : []));
    if (amounts.length > 0) return `bidding ${amounts.join(" or ")}`;
    return values.length > 0 ? `reporting the values ${values.join(" or ")}` : "trying other answers";
  }

  bid(honest: number, view: View): number {
    this.follow(view);
    const turn = this.bids++;
    if (turn >= this.turns.bids) this.turns.bids = turn + 1;
    const bid = this.script.bids?.[turn] ?? this.script.bid ?? honest;
    return this.isRuled() ? this.ruled(bid, BID, view) : bid;
  }

  report(honest: Valuation, view: View): Valuation {
    this.follow(view);
    const turn = this.reports++;
    if (turn >= this.turns.reports) this.turns.reports = turn + 1;
    const given = this.script.reports?.[turn] ?? this.script.report ?? honest;
    const report = this.isRuled() ? this.ruled(given, REPORT, view) : given;
    return report instanceof Valuation ? report : Valuation.from(report);
  }

  select(honest: Bundle, query: Selection, view: View): Bundle {
    this.follow(view);
    const turn = view.history.length - this.bids - this.reports;
    const { selections } = this.turns;
    const options = query.kind === "demand" ? query.items.length : query.lots.length;
    if (options > (selections[turn]?.options.length ?? -1))
      selections[turn] = { options: [...optionsOf(query)], items: query.kind === "demand" };
    const { margins } = this.script;
    const answer = margins ? answerWithin(margins, turn, query, view.type, honest) : honest;
    return this.isRuled() ? this.ruled(answer, query, view) : answer;
  }

  protected isRuled(): boolean {
    return this.script.rules !== undefined || this.script.erratic !== undefined;
  }

  private ruled<Given extends Answer>(unruled: Given, query: Query, view: View): Given {
    this.informationSet ??= new InformationSet();
    const key = this.informationSet.asked(view.history, query);
    const { rules, erratic } = this.script;
    const scripted =
      (rules && indexOf(rules).get(key)) ?? (erratic ? erraticAnswer(erratic, key, query, unruled) : unruled);
    return this.review({ key, query, unruled, scripted }, view) as Given;
  }

  /** Has the last word on every answer, in a subclass that `isRuled` always. */
  protected review({ scripted }: Turn, _: View): Answer {
    return scripted;
  }

  private follow({ history }: View): void {
    if (history.length === 0) this.bids = this.reports = 0;
  }
}

export function atTurn<Answer>(
  answers: readonly (Answer | null)[] = [],
  turn: number,
  answer: Answer,
): (Answer | null)[] {
  const length = Math.max(answers.length, turn + 1);
  return Array.from({ length }, (_, at) => (at === turn ? answer : (answers[at] ?? null)));
}

/** The same script with each amount of money in it changed. */
export function withAmounts(
  script: Script,
  change: (amount: number) => number,
  changeReport = (report: ValuationSpec): ValuationSpec | undefined =>
    Valuation.from(report).with(report.numbers.map((amount) => change(amount))),
): Script {
  const { bid, report, bids, reports, margins, rules, erratic } = script;
  return {
    bid: bid === undefined ? bid : change(bid),
    report: report && changeReport(report),
    bids: bids?.map((amount) => (amount === null ? null : change(amount))),
    reports: reports?.map((given) => (given && changeReport(given)) ?? null),
    margins: margins?.map((margin) =>
      typeof margin.amount === "number" ? { ...margin, amount: change(margin.amount) } : margin,
    ),
    rules,
    erratic,
  };
}

/** The same play, with the numbers that she would really say. */
export function withLegalNumbers(script: Script, reports: LegalReports | undefined): Script {
  if (!reports) return script;
  const legal = withAmounts(script, (amount) => legalAmount(reports, amount));
  legal.margins = script.margins;
  return legal;
}

/** Adds rules to a script. Where she is only ever asked for bids, or only for reports, they go by turn. */
export function withRules(script: Script, rules: readonly Rule[], turns: Turns): Script {
  const plain = copyOf(script);
  if (turns.selections.length > 0 || (turns.bids > 0 && turns.reports > 0)) {
    plain.rules = [...rules];
    return plain;
  }
  for (const { history, answer } of rules) {
    if (typeof answer === "number") {
      if (turns.bids === 1) plain.bid = answer;
      else plain.bids = atTurn(plain.bids, history.length, answer);
    } else if ("kind" in answer) {
      if (turns.reports === 1) plain.report = answer;
      else plain.reports = atTurn(plain.reports, history.length, answer);
    }
  }
  return plain;
}
