const BASELINE = "synapse";

/** Markdown, from `results[target][workload][label]`. Beside Insula's figures is each as a multiple of Synapse's. */
export function tableOf(results) {
  const targets = Object.keys(results);
  const rows = Object.entries(Object.assign({}, ...Object.values(results).toReversed())).flatMap(
    ([workload, figures]) =>
      Object.keys(figures).map((label) => {
        const baseline = results[BASELINE]?.[workload]?.[label];
        const cells = targets.map((target) => {
          const value = results[target][workload]?.[label];
          if (value === undefined) return "";
          return baseline && target !== BASELINE
            ? `${round(value)} (${round(value / baseline)}×)`
            : round(value);
        });
        return [workload, label, ...cells];
      }),
  );
  const head = ["workload", "figure", ...targets];
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column].length)));
  return [head, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |\n`)
    .join("");
}

function round(value) {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}
