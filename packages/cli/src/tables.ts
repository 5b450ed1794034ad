type Cell = string | number | undefined | null;

/** Lines up the rows under their headings: text on the left, and numbers on the right. */
export function table<Row>(rows: readonly Row[], columns: Record<string, (row: Row) => Cell>): string {
  const laidOut = Object.entries(columns).map(([heading, cellOf]) => {
    const cells = rows.map(cellOf);
    const texts = [heading.toUpperCase(), ...cells.map(textOf)];
    const width = texts.reduce((widest, text) => Math.max(widest, text.length), 0);
    const numeric = cells.some((cell) => typeof cell === "number");
    return texts.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
  });
  return Array.from({ length: rows.length + 1 }, (_, line) =>
    laidOut
      .map((column) => column[line])
      .join("  ")
      .trimEnd(),
  ).join("\n");
}

function textOf(cell: Cell): string {
  return typeof cell === "number" ? cell.toLocaleString("en") : printable(cell || "-");
}

/** What a user or another server wrote must not be able to steer the operator's terminal. */
export function printable(text: string): string {
  return text.replaceAll(/[\p{Cc}\p{Bidi_Control}]/gu, "\uFFFD");
}

export function timeOf(ms: number | null): string | undefined {
  return ms ? new Date(ms).toISOString().replace(/\.\d+/, "") : undefined;
}

export function bytesOf(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}
