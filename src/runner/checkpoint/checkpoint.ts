import { existsSync, mkdtempSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, messageOf } from "../../common/errors.ts";
import { countOf } from "../../common/wording.ts";
import { type Backend, digest, isFailure } from "../job.ts";
import { CheckpointFile } from "./file.ts";
import { differences, type Inputs } from "./inputs.ts";

const FILE = "checkpoint.log";
const PREVIOUS = "checkpoint.previous.log";
/** Milliseconds for which shards are held in memory at the start. A shorter run never writes them. */
const SAVE_DELAY = 500;
const MOST_DIFFERENCES = 10;

interface CheckpointOptions {
  out: string;
  resume?: boolean;
  say(message: string): void;
}

/** Keeps a run's finished shards in its output folder, and gives them back to a run that resumes it. */
export class Checkpoint {
  private readonly inputs: () => Inputs;
  private readonly options: CheckpointOptions;
  readonly #path: string;
  /** The nearest folder on the way to the output that was there before the run. */
  readonly #existing: string;
  readonly #held = new Map<string, string>();
  #file?: CheckpointFile;
  #timer?: NodeJS.Timeout;
  #inherited = false;
  /** A checkpoint of other inputs is in the way. */
  #foreignFileInPlace = false;
  #saving = true;

  private constructor(inputs: () => Inputs, options: CheckpointOptions) {
    this.inputs = inputs;
    this.options = options;
    this.#path = join(options.out, FILE);
    this.#existing = writableAncestor(options.out);
  }

  static async open(inputs: () => Inputs, options: CheckpointOptions): Promise<Checkpoint> {
    const checkpoint = new Checkpoint(inputs, options);
    if (existsSync(checkpoint.#path)) await checkpoint.#inherit();
    else if (options.resume)
      options.say(`There is no checkpoint in ${options.out}, so the run starts afresh.`);
    return checkpoint;
  }

  async #inherit(): Promise<void> {
    const { resume, say } = this.options;
    const file = await CheckpointFile.open(this.#path).catch((error) => {
      throw new InputError(`Cannot use ${this.#path}: ${messageOf(error)}`);
    });
    const found = file ? differences(file.inputs, this.inputs()) : ["It is damaged, or in another format."];
    if (file && found.length === 0) {
      this.#file = file;
      this.#inherited = true;
      const shards = countOf(file.shards, "finished shard");
      say(
        resume ? `Resuming from ${shards}.` : `Starting afresh, though --resume would go on from ${shards}.`,
      );
      return;
    }
    file?.close();
    this.#foreignFileInPlace = true;
    if (!resume) return;
    const rest = found.splice(MOST_DIFFERENCES);
    if (rest.length > 0) found.push(`And ${rest.length} more.`);
    const reasons = found.map((reason) => `  ${reason}\n`).join("");
    throw new InputError(
      `The checkpoint ${this.#path} does not fit this run:\n${reasons}` +
        "Restore the inputs, or leave out --resume to start afresh.",
    );
  }

  around(backend: Backend): Backend {
    return {
      get width() {
        return backend.width;
      },
      run: async (job) => {
        const id = digest([job.key, job.task]);
        const kept = this.options.resume ? this.#file?.get(id) : undefined;
        if (kept !== undefined) return kept;
        const reply = await backend.run(job);
        // A failure may be the machine's and not the task's, so it is tried again.
        if (!isFailure(reply)) this.#add(id, reply);
        return reply;
      },
      close: () => backend.close(),
    };
  }

  /** For a run that stops short: writes out what is held, and says how to go on. */
  keep(): string | undefined {
    this.#save();
    const shards = this.#file?.shards;
    this.#close();
    if (!shards) return undefined;
    const kept = `Kept ${countOf(shards, "finished shard")} in ${this.#path}.`;
    return `${kept} To go on, run the same command with --resume.`;
  }

  /** For a run whose results are written, or have no need of it. */
  remove(): void {
    const own = this.#file?.inPlace;
    this.#close();
    if (own) rmSync(this.#path, { force: true });
  }

  /** For bad input: takes away what this run has made, and nothing else. */
  abandon(): void {
    if (this.#inherited) this.#close();
    else this.remove();
    try {
      for (let folder = resolve(this.options.out); folder !== this.#existing; folder = dirname(folder)) {
        rmdirSync(folder);
      }
    } catch {
      // It was never made, or has other files in it by now.
    }
  }

  /** For a run that ends with failed scenarios: it is worth resuming only if it was long enough to be saved. */
  get onDisk(): boolean {
    return this.#file !== undefined;
  }

  #add(id: string, reply: string): void {
    if (!this.#saving) return;
    this.#held.set(id, reply);
    if (this.#file) this.#save();
    else this.#timer ??= setTimeout(() => this.#save(), SAVE_DELAY).unref();
  }

  #save(): void {
    if (!this.#saving || this.#held.size === 0) return;
    try {
      this.#file ??= this.#create();
      for (const [id, reply] of this.#held) this.#file.add(id, reply);
    } catch (error) {
      this.#saving = false;
      this.options.say(`The run goes on, but no more shards are kept for --resume: ${messageOf(error)}`);
    }
    this.#held.clear();
  }

  #create(): CheckpointFile {
    const { out, say } = this.options;
    if (this.#foreignFileInPlace && existsSync(this.#path)) {
      const previous = join(out, PREVIOUS);
      const replacing = existsSync(previous) ? ", in place of an older one" : "";
      renameSync(this.#path, previous);
      say(`Moved another run's checkpoint to ${previous}${replacing}. To resume it, rename it to ${FILE}.`);
    }
    return CheckpointFile.create(this.#path, this.inputs());
  }

  #close(): void {
    clearTimeout(this.#timer);
    this.#file?.close();
    this.#file = undefined;
    this.#saving = false;
  }
}

/** Shows that the output can be written, without making its folder. */
function writableAncestor(out: string): string {
  let folder = resolve(out);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  try {
    rmdirSync(mkdtempSync(join(folder, ".deviations-")));
  } catch (error) {
    // The rest of the system's message names the trial folder.
    throw new InputError(`Cannot write to ${out}: ${messageOf(error).replace(/, mkdtemp .*/s, "")}.`);
  }
  return folder;
}
