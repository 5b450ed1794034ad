// A reply is joined from pieces of JSON text, so that what many replies share is serialised once.

/** The members of an object. Each value is JSON text, and an undefined one is left out. */
export type Fields = Readonly<Record<string, string | undefined>>;

export function objectText(fields: Fields): string {
  let members = "";
  for (const [key, text] of Object.entries(fields)) {
    if (text !== undefined) members += `${members === "" ? "" : ","}${JSON.stringify(key)}:${text}`;
  }
  return `{${members}}`;
}

/** JSON text, in pieces if it may be large. They are never joined: the reply is written from them. */
export type LongText = string | readonly string[];

export type LongFields = Readonly<Record<string, LongText | undefined>>;

export function objectPieces(members: Iterable<readonly [string, LongText | undefined]>): string[] {
  const pieces = ["{"];
  for (const [key, text] of members) {
    if (text === undefined) continue;
    pieces.push(`${pieces.length > 1 ? "," : ""}${JSON.stringify(key)}:`);
    if (typeof text === "string") pieces.push(text);
    else for (const piece of text) pieces.push(piece);
  }
  pieces.push("}");
  return pieces;
}

export function arrayPieces(items: readonly string[]): string[] {
  return ["[", ...items.map((item, index) => (index === 0 ? item : `,${item}`)), "]"];
}

/** The `{ "events": [...] }` that most parts of a sync come in. */
export function batchText(events: readonly string[]): string {
  return `{"events":[${events.join(",")}]}`;
}
