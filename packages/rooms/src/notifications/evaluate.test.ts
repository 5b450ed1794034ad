import { jest } from "@jest/globals";
import { turnsDuring } from "../../../../test/support/turns.ts";

const numbers = Array.from({ length: 100 }, (_, index) => index);
const nobody = { candidatesIn: () => [] };
const cohortOf = (index) => {
  const conditions = [{ kind: "event_match", key: "content.body", pattern: `*a?${index}*` }];
  return { rules: { common: [{ id: "own", conditions, signature: String(index), actions: '["notify"]' }] } };
};
const cohorts = new Map(numbers.map((index) => [index, cohortOf(index)]));
const members = new Map(numbers.map((index) => [`@${index}:a.test`, { cohort: cohorts.get(index) }]));

jest.unstable_mockModule("./roster.ts", () => ({
  rosterOf: async () => ({
    members,
    cohorts,
    names: nobody,
    keywords: nobody,
    groupOf: () => ({ text: "[]" }),
  }),
}));
const { evaluatePushRules } = await import("./evaluate.ts");

test("other work runs while a long message is tried against many members' own rules", async () => {
  const draft = {
    room: { joinedCount: members.size },
    state: { powerLevels: async () => ({}) },
    graph: { addedEvents: () => [] },
    changeOf: () => ({}),
  };
  const turnsFor = (body) => {
    const event = { pdu: { type: "m.room.message", sender: "@a:b.test", content: { body } } };
    return turnsDuring(() => evaluatePushRules(draft, event));
  };
  expect(await turnsFor("a")).toBe(0);
  expect(await turnsFor("a".repeat(20_000))).toBeGreaterThan(5);
});
