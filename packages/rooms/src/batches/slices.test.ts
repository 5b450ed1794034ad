import { turnsDuring } from "../../../../test/support/turns.ts";
import { inSlices } from "./slices.ts";

test("other work runs between slices of many rooms, which come back whole and in order", async () => {
  const rooms = Array.from({ length: 520 }, (_, index) => index);
  let read;
  expect(await turnsDuring(async () => (read = await inSlices(rooms, async (slice) => slice)))).toBe(10);
  expect(read).toEqual(rooms);
});
