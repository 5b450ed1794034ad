import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { NOW } from "../state/intervals.ts";
import { visibleRanges } from "./visible-ranges.ts";

const step = fc.oneof(
  fc.constant({}),
  fc.record({ membership: fc.constantFrom("join", "invite", "knock", "leave", "ban") }),
  fc.record({ visibility: fc.constantFrom("world_readable", "shared", "invited", "joined", "nonsense") }),
);

function periodsOf(timeline, field) {
  const starts = timeline.flatMap((event, from) => (event[field] ? { from, value: event[field] } : []));
  return starts.map((start, index) => ({ ...start, to: starts[index + 1]?.from ?? NOW }));
}

/** The spec's five rules, applied to one event with the state on either side of it. */
function mayRead(timeline, position) {
  const stateAfter = (last) => Object.assign({}, ...timeline.slice(0, last + 1));
  const joinsLater = timeline.slice(position).some(({ membership }) => membership === "join");
  const [before, after] = [stateAfter(position - 1), stateAfter(position)];
  const allows = ({ membership, visibility }) =>
    visibility === "world_readable" ||
    membership === "join" ||
    (!["invited", "joined"].includes(visibility) && joinsLater) ||
    (membership === "invite" && visibility === "invited");
  const turnedAway =
    ["invite", "knock"].includes(before.membership) && ["leave", "ban"].includes(after.membership);
  return allows(before) || allows(after) || turnedAway;
}

test("the ranges hold exactly the events that the spec's rules allow one by one", () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 25, size: "max" }), (timeline) => {
      const ranges = visibleRanges(periodsOf(timeline, "membership"), periodsOf(timeline, "visibility"));
      const inRanges = timeline.map(
        (_, at) => ranges.filter(([first, last]) => first <= at && at <= last).length,
      );
      expect(inRanges).toEqual(timeline.map((_, at) => (mayRead(timeline, at) ? 1 : 0)));
    }),
    { seed: 3, numRuns: 1000 },
  );
});
