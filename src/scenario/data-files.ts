import { resolve } from "node:path";
import { InputError, type InputPath } from "../common/errors.ts";
import type { MarketSpec } from "../market/spec.ts";
import { discrete } from "../numerics/distributions/discrete.ts";
import type { Distribution } from "../numerics/distributions/distribution.ts";
import { parseCats } from "./cats.ts";
import { parseColumn, parseLog } from "./empirical.ts";
import { explaining, readDataFile } from "./files.ts";
import type { EmpiricalFields, LogFields } from "./schema.ts";

/** The data files that one scenario file names. Each is read once, however many agents use it. */
export class DataFiles {
  readonly folder: string;
  readonly #columns = new Map<string, Distribution>();
  readonly #logs = new Map<string, number[][]>();
  /** For each file, the places in the scenario whose `empirical` reads it. */
  readonly #readers = new Map<string, { file: string; places: Set<string> }>();
  readonly #markets = new Map<string, MarketSpec>();

  constructor(folder: string) {
    this.folder = folder;
  }

  empirical(fields: EmpiricalFields, path: InputPath): Distribution {
    const key = JSON.stringify([fields.file, fields.column, fields.decimal]);
    const law =
      this.#columns.get(key) ?? this.read(fields.file, path, (text) => discrete(parseColumn(text, fields)));
    this.#columns.set(key, law);
    const file = this.#resolve(fields.file);
    const readers = this.#readers.get(file) ?? { file: fields.file, places: new Set() };
    this.#readers.set(file, readers);
    readers.places.add(JSON.stringify(path));
    return law;
  }

  log(fields: LogFields, path: InputPath): number[][] {
    const key = JSON.stringify(fields);
    const auctions = this.#logs.get(key) ?? this.read(fields.file, path, (text) => parseLog(text, fields));
    this.#logs.set(key, auctions);
    return auctions;
  }

  /** On what has been read since the last call. */
  takeWarnings(): string[] {
    const repeated = [...this.#readers.values()].filter(({ places }) => places.size > 1);
    this.#readers.clear();
    return repeated.map(
      ({ file, places }) =>
        `${places.size} empirical priors read ${file}. They are drawn independently, so values from one row or auction do not stay together. \`log\` keeps an auction's bids together, and \`draws\` can share one value.`,
    );
  }

  #resolve(file: string): string {
    return resolve(this.folder, file.replaceAll("\\", "/"));
  }

  cats(file: string, path: InputPath): MarketSpec {
    const market = this.#markets.get(file) ?? this.read(file, path, (text) => parseCats(text, file));
    this.#markets.set(file, market);
    return market;
  }

  read<Result>(file: string, path: InputPath, parse: (text: string) => Result): Result {
    const read = () => parse(readDataFile(this.#resolve(file), file));
    return explaining(({ message }) => new InputError(message, path), read);
  }
}
