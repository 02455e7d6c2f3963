// JSON is YAML too, but the platform reads it far faster.

/** A string, with the colon that makes it a key, or a comment. */
const TOKEN = /"[^"\n]*"?(\s*:)?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

function tokensOf(text: string) {
  // Masking escapes first spares the pattern a loop that long strings would overflow.
  return text.replace(/\\["\\]/g, "__").matchAll(TOKEN);
}

/** Editors allow comments in JSON. Blanking them keeps every line where it is. */
export function withoutComments(text: string): string {
  let kept = "";
  for (const { 0: token, index } of tokensOf(text)) {
    if (token.startsWith("/")) kept += text.slice(kept.length, index) + token.replace(/[^\n]/g, " ");
  }
  return kept + text.slice(kept.length);
}

/** Nothing, unless the text is plain JSON with no repeated key: the slower reader then finds the line. */
export function parsePlainJson(text: string): { data: unknown } | undefined {
  let keys = 0;
  let data: unknown;
  try {
    data = JSON.parse(text, function (this: unknown, _, value: unknown) {
      if (!Array.isArray(this)) keys++;
      return value;
    });
  } catch {
    return undefined;
  }
  for (const [, colon] of tokensOf(text)) if (colon) keys--;
  // The reviver also sees the root, as the one key of a wrapper.
  return keys === 1 ? { data } : undefined;
}
