// A run depends on her answers alone, so one in which she would answer as before need not be made again.
import { effortSpent, offTheClock, spend } from "../common/effort.ts";
import { type Bundle, NOTHING, sameBundle } from "../market/bundle.ts";
import type { Holding } from "../market/holding.ts";
import type { Path } from "../play/branches.ts";
import type { Game } from "../play/game.ts";
import type { Player } from "../play/player.ts";
import { fingerprint, type Selection } from "../play/query.ts";
import { snapshot } from "./information-set.ts";

/** What one run brought her. */
export interface Leaf {
  chance: number;
  worth: number;
  paid: number;
  holding: Holding;
}

interface Remembered extends Leaf {
  answer: Bundle;
  path: Path;
  effort: number;
}

/** A first query, and her answer in the latest play that has met it. */
interface Question {
  query: Selection;
  truth: Bundle | undefined;
  play: number;
  answer: Bundle;
}

/** The runs that start down one path of the coins. Until she answers they are alike, so they share her first query. */
interface Start {
  question: Question | undefined;
  leaves: Remembered[];
  /** By the next fork. */
  next: Start[];
}

function noStart(): Start {
  return { question: undefined, leaves: [], next: [] };
}

/** Keeps the runs in which she was asked nothing, or one offer or request. Everyone else must play alike throughout. */
export class LeafMemory {
  private readonly game: Game;
  private readonly player: Player;
  private readonly byWorld: Start[] = [];
  private readonly questions = new Map<number, Question>();
  private play = 0;
  private start = noStart();
  private effort = Number.NaN;

  constructor(game: Game, player: Player) {
    this.game = game;
    this.player = player;
  }

  /** She now plays another way. */
  begin(): void {
    this.play++;
  }

  /** The leaf that the walk of this world has come to, if it is known. The walk is then left as a run would leave it. */
  recall(world: number): Leaf | undefined {
    const { game } = this;
    const { question, leaves } = this.startOf(world);
    const answer = question && leaves.length > 0 ? this.answerTo(question) : NOTHING;
    for (let at = 0; at < leaves.length; at++) {
      const leaf = leaves[at];
      if (!sameBundle(leaf.answer, answer)) continue;
      game.branches.resume(leaf.path);
      game.runs++;
      // Samples are sized for searches that recall nothing.
      spend(leaf.effort);
      return leaf;
    }
    this.effort = effortSpent();
    return undefined;
  }

  /** After the run that `recall` did not know. */
  keep(chance: number, worth: number, paid: number): void {
    const { game, player, start } = this;
    // What she pays under an overbid has not been noted.
    if (player.history.length > 1 || player.overbid) return;
    let answer = NOTHING;
    for (const exchange of player.history) {
      if (!("answer" in exchange)) return;
      start.question ??= this.questionFor(exchange.query);
      ({ answer } = exchange);
    }
    const holding = game.ledger.holding(player.agent.index);
    const effort = effortSpent() - this.effort;
    start.leaves.push({ chance, worth, paid, holding, answer, path: game.branches.path(), effort });
  }

  private startOf(world: number): Start {
    const { branches } = this.game;
    this.byWorld[world] ??= noStart();
    let start = this.byWorld[world];
    for (let depth = 0; depth < branches.known; depth++) {
      const taken = branches.takenAt(depth);
      while (start.next.length <= taken) start.next.push(noStart());
      start = start.next[taken];
    }
    this.start = start;
    return start;
  }

  private questionFor(query: Selection): Question {
    const key = fingerprint(query);
    const question = this.questions.get(key) ?? {
      query: snapshot(query),
      truth: undefined,
      play: 0,
      answer: NOTHING,
    };
    this.questions.set(key, question);
    return question;
  }

  private answerTo(question: Question): Bundle {
    if (question.play !== this.play) {
      const { player } = this;
      player.forget();
      question.answer = offTheClock(() => {
        question.truth ??= player.truthfulAnswer(question.query) as Bundle;
        return player.select(question.query, question.truth);
      });
      question.play = this.play;
    }
    return question.answer;
  }
}
