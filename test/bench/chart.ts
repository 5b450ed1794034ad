/** What the chart shows: a title, the workload, and its figure. More is better only for those "a second". */
const ROWS = [
  ["Sends a second, 32 rooms", "many-rooms", "sends a second"],
  ["Sends a second, one room", "one-room", "sends a second"],
  ["Time from send to sync", "send-to-sync", "median ms"],
  ["Time to reach 200 members", "delivery", "median ms until the last has it"],
  ["CPU for a page of history", "paging", "CPU ms a page"],
  ["CPU to create a room", "creating", "CPU ms a room"],
  ["CPU for a join", "joining", "CPU ms a join"],
  ["Time for an initial sync", "initial-sync", "median ms"],
  ["Time for a first sliding window", "first-window", "median ms"],
  ["Federated events a second", "receiving", "events a second"],
  ["Time to join 1,000 remote members", "remote-rooms", "median ms"],
  ["Database bytes a message", "storage", "bytes a message"],
];
const SERIES = [
  { target: "start", name: "insula start", colour: "#0b6e8a" },
  { target: "split", name: "split deployment", colour: "#e0952b" },
];
const [WIDTH, LEFT, LONGEST, TOP, ROW, BAR] = [720, 240, 425, 62, 32, 12];

/** An SVG of how many times better than Synapse each figure is, from `results[target][workload][label]`. */
export function chartOf(results) {
  const series = SERIES.filter(({ target }) => results[target]);
  const rows = ROWS.filter(([, workload]) => results.synapse?.[workload]).map(([title, workload, label]) => ({
    title,
    ratios: series.map(({ target }) => {
      const ratio = results[target][workload][label] / results.synapse[workload][label];
      return label.endsWith("a second") ? ratio : 1 / ratio;
    }),
  }));
  const scale = LONGEST / Math.max(1, ...rows.flatMap(({ ratios }) => ratios));
  const bottom = TOP + rows.length * ROW;
  const shapes = [
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(16, 24, "Times better than Synapse, on the same machine", `font-size="15" font-weight="bold"`),
    ...series.flatMap(({ name, colour }, index) => [
      bar(LEFT + 130 * index, 36, BAR, colour),
      text(LEFT + 130 * index + BAR + 5, 46, name),
    ]),
    ...rows.flatMap(({ title, ratios }, row) => [
      text(LEFT - 8, TOP + row * ROW + BAR + 4, title, `text-anchor="end"`),
      ...ratios.flatMap((ratio, index) => {
        const [y, length] = [TOP + row * ROW + index * BAR, Math.round(ratio * scale)];
        const figure = `${ratio.toFixed(ratio < 9.95 ? 1 : 0)}×`;
        return [bar(LEFT, y, length, series[index].colour), text(LEFT + length + 4, y + BAR - 2, figure)];
      }),
    ]),
    `<path d="M${Math.round(LEFT + scale)} ${TOP - 4}V${bottom}" stroke="#222" stroke-dasharray="2 3"/>`,
    text(Math.round(LEFT + scale), bottom + 14, "Synapse", `text-anchor="middle"`),
  ];
  const size = `width="${WIDTH}" height="${bottom + 26}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#222">\n${shapes.join("\n")}\n</svg>\n`;
}

function bar(x, y, length, colour) {
  return `<rect x="${x}" y="${y}" width="${length}" height="${BAR - 1}" fill="${colour}"/>`;
}

function text(x, y, words, attributes = "") {
  return `<text x="${x}" y="${y}" ${attributes}>${words}</text>`;
}
