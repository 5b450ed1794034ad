import { type Child, h } from "../dom.ts";

export interface Column<Row> {
  readonly title: string;
  readonly numeric?: boolean;
  cell(row: Row): Child;
}

export interface TableSpec<Row> {
  readonly label: string;
  /** What is said in place of a table with no rows. */
  readonly empty: string;
  /** The first names the row. */
  readonly columns: readonly (Column<Row> | false)[];
}

/** On a phone each row becomes a card. The roles are spelt out because that layout would take them away. */
export function table<Row>(
  { label, empty, columns: given }: TableSpec<Row>,
  rows: readonly Row[],
): HTMLElement {
  if (rows.length === 0) return h("p", { class: "card empty" }, empty);
  const columns = given.filter((column) => column !== false);
  const titles = columns.map(({ title, numeric }) =>
    h("th", { role: "columnheader", scope: "col", class: numeric && "numeric" }, title),
  );
  const cellsOf = (row: Row): HTMLElement[] =>
    columns.map((column, index) =>
      index === 0
        ? h("th", { role: "rowheader", scope: "row" }, column.cell(row))
        : h(
            "td",
            { role: "cell", class: column.numeric && "numeric", "data-title": column.title },
            column.cell(row),
          ),
    );
  const body = h("tbody");
  for (const row of rows) body.append(h("tr", { role: "row" }, ...cellsOf(row)));
  return h(
    "div",
    { class: "card table" },
    h(
      "table",
      { role: "table", "aria-label": label },
      h("thead", {}, h("tr", { role: "row" }, ...titles)),
      body,
    ),
  );
}
