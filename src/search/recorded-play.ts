import { legalAmount, withLegalAmounts } from "../market/reports.ts";
import { Valuation } from "../market/valuation.ts";
import type { Game } from "../play/game.ts";
import { type Answer, sameAnswer } from "../play/query.ts";
import type { View } from "../play/strategy.ts";
import { type Rule, ruleOf } from "./information-set.ts";
import { type Script, ScriptedPlay, TRUTH, type Turn, withRules } from "./script.ts";

/** A script in play, with a record of where it led and where it lied. */
export class RecordedPlay extends ScriptedPlay {
  private readonly game: Game;
  private readonly agent: number;
  private readonly turnsPlayed: [from: number, to: number];
  /** The information sets met, and the lies told, in order. */
  readonly met: number[] = [];
  readonly lies = new Map<number, Rule>();

  /** Outside `turnsPlayed`, counted over all her queries, she is truthful. */
  constructor(script: Script, game: Game, agent: number, turnsPlayed: [number, number] = [0, Infinity]) {
    super(script);
    this.game = game;
    this.agent = agent;
    this.turnsPlayed = turnsPlayed;
  }

  get firstLie(): number | undefined {
    return this.lies.keys().next().value;
  }

  /** Plays the same in the runs so far, and is truthful elsewhere. */
  spelledOut(): Script {
    return withRules(
      TRUTH,
      [...this.lies.values()].map((lie) => ruleOf(lie, lie.answer)),
      this.turns,
    );
  }

  protected override isRuled(): boolean {
    return true;
  }

  protected override review({ key, query, scripted }: Turn, { history }: View): Answer {
    const [from, to] = this.turnsPlayed;
    const truth = this.game.players[this.agent].truthfulAnswer(query);
    const answer = history.length >= from && history.length < to ? this.legal(scripted) : truth;
    this.met.push(key);
    if (!sameAnswer(answer, truth)) this.lies.set(key, { history: [...history], query, answer });
    return answer;
  }

  private legal(answer: Answer): Answer {
    const { reports } = this.game.market;
    if (typeof answer === "number") return legalAmount(reports, answer);
    return "kind" in answer ? withLegalAmounts(reports, Valuation.from(answer)) : answer;
  }
}
