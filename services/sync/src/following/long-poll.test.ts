import { Timeout } from "./long-poll.ts";

test("a long-poll waits for at most five minutes, whatever it asks for", () => {
  const asked = [undefined, "299999", "300001", "9".repeat(400)];
  expect(asked.map((timeout) => Timeout.parse(timeout))).toEqual([0, 299_999, 300_000, 300_000]);
});
