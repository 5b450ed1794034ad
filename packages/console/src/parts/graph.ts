import { h, svg } from "../dom.ts";
import { shortDay } from "../format.ts";

export interface Point {
  readonly day: string;
  readonly value: number;
}

/** Above the highest point, as a share of the height. */
const HEADROOM = 0.08;

/** A line through the days, from zero up. Pointing at a day shows its value. */
export function graph(
  label: string,
  points: readonly Point[],
  format: (value: number) => string,
): HTMLElement {
  const [first, last] = [points[0], points.at(-1)];
  if (first === undefined || last === undefined) return h("div");
  const peak = Math.max(...points.map(({ value }) => value));
  const steps = Math.max(1, points.length - 1);
  const heightOf = (value: number): number => 1 - (value / (peak || 1)) * (1 - HEADROOM);
  // A single day is drawn as a level line.
  const line = (points.length > 1 ? points : [first, first])
    .map(({ value }, x) => `${x},${heightOf(value)}`)
    .join(" ");
  const describe = ({ day, value }: Point): string => `${format(value)} on ${shortDay(day)}`;

  const cursor = svg("line", { y1: 0, y2: 1, visibility: "hidden" });
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${steps} 1`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": `${label}: from ${describe(first)} to ${describe(last)}`,
    },
    svg("polygon", { points: `0,1 ${line} ${steps},1` }),
    svg("polyline", { points: line }),
    cursor,
  );
  const resting = `peak ${format(peak)}`;
  const readout = h("span", { class: "readout" }, resting);

  const pointAt = (event: PointerEvent): void => {
    const { left, width } = picture.getBoundingClientRect();
    const index = Math.round(((event.clientX - left) / width) * steps);
    readout.textContent = describe(points[Math.max(0, index)] ?? last);
    for (const end of ["x1", "x2"]) cursor.setAttribute(end, String(index));
    cursor.setAttribute("visibility", "visible");
  };
  picture.addEventListener("pointerdown", pointAt);
  picture.addEventListener("pointermove", pointAt);
  picture.addEventListener("pointerleave", ({ pointerType }) => {
    // A finger leaves as soon as it is lifted, which is when its owner can first see the value.
    if (pointerType === "touch") return;
    readout.textContent = resting;
    cursor.setAttribute("visibility", "hidden");
  });

  const axis = h(
    "div",
    { class: "axis", "aria-hidden": "true" },
    h("span", {}, shortDay(first.day)),
    readout,
    h("span", {}, "Today"),
  );
  return h("div", { class: "graph" }, picture, axis);
}
