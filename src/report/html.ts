// Markup that is safe by construction: whatever is put into an `html` template is text, unless it is Html.

export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

/** `undefined` and `false` are left out, so that a part can be written `condition && part`. */
export type Content = Html | string | number | undefined | false | readonly Content[];

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
};

function markupOf(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Html) return content.markup;
  if (typeof content === "object") return content.map(markupOf).join("");
  return String(content).replace(/[&<>"\r]/g, (character) => ENTITIES[character]);
}

/** Attributes must be in double quotes. The template's own indentation is dropped. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  let markup = "";
  for (let i = 0; i < parts.length; i++) markup += parts[i].replace(/\n\s+/g, "\n") + markupOf(contents[i]);
  return new Html(markup);
}

/** ` name="value"`, or nothing when there is no value. */
export function attribute(name: string, value: string | false | undefined): Content {
  return value ? html` ${name}="${value}"` : undefined;
}

/** JSON that cannot end the script element that holds it. */
export function embedded(data: unknown): Html {
  return new Html(JSON.stringify(data).replaceAll("<", "\\u003c"));
}
