import { Composer, type CST, Lexer, type LineCounter, Parser } from "yaml";
import { fileError } from "./files.ts";
import { LIMITS } from "./limits.ts";

export const TOO_DEEP = `There are too many levels of nesting: the limit is ${LIMITS.nesting}.`;

const CAUSES: Record<string, string> = {
  NON_STRING_KEY: "A key must be plain text.",
  TAB_AS_INDENT: "YAML is indented with spaces, and this line has a tab.",
};

/** The root node of a YAML document. The library's stages are run one by one, so as to stop at the first fault. */
export function parseYaml(text: string, file: string, lines: LineCounter): unknown {
  const refuse = (offset: number, cause: string) => fileError(file, lines.linePos(offset).line, cause);
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    // The stack also holds the document and a scalar.
    if (parser.stack.length > LIMITS.nesting + 2) throw refuse(parser.offset, TOO_DEEP);
    if (tokens.at(-1)?.type === "error") break;
  }
  tokens.push(...parser.end());
  // The library's own search for repeated keys takes quadratic time.
  const composer = new Composer({ uniqueKeys: false, stringKeys: true, schema: "core" });
  const documents = composer.compose(tokens, true, text.length);
  let root: unknown = null;
  for (const { contents, errors, warnings, range } of documents) {
    const problem = errors[0] ?? warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
    if (problem) {
      throw refuse(
        problem.pos[0],
        CAUSES[problem.code] ?? `This is not valid YAML or JSON. ${problem.message}.`,
      );
    }
    // A --- at the end of the file starts a document with nothing in it.
    if (!contents || contents.range[0] === contents.range[1]) continue;
    if (root) throw refuse(range[0], "A file holds one scenario, and a second document starts here.");
    root = contents;
  }
  return root;
}
