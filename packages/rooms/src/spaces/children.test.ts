import { expect, test } from "@jest/globals";
import { orderedChildren } from "./children.ts";

const child = (name, origin_server_ts, content = {}) => ({
  state_key: `!${name}:example.org`,
  sender: "@alice:example.org",
  origin_server_ts,
  content: { via: ["example.org"], ...content },
});
const namesOf = (events) => orderedChildren(events, false).map(({ roomId }) => roomId.slice(1, -12));

test("children with the same order go by age, and those of the same age by room ID", () => {
  const same = { order: "x" };
  const events = [
    child("e", 1),
    child("c", 3, same),
    child("d", 1),
    child("b", 3, same),
    child("z", 2, same),
  ];
  expect(namesOf(events)).toEqual(["z", "b", "c", "d", "e"]);
});

test("an event without a list of servers, or without a room as its key, names no child", () => {
  const vias = [undefined, [], "example.org", ["example.org", 1]];
  const events = [...vias.map((via) => child("bad", 1, { via })), { ...child("bad", 1), state_key: "bad" }];
  expect(namesOf([...events, child("good", 2)])).toEqual(["good"]);
});

test("a space lists its first 1,000 children", () => {
  const names = namesOf(Array.from({ length: 1001 }, (_, index) => child(index, -index)));
  expect([names.length, names[0], names.at(-1)]).toEqual([1000, "1000", "1"]);
});
