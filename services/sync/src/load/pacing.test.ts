import { setImmediate as nextTurn } from "node:timers/promises";
import { paced } from "./pacing.ts";

test("woken requests go on in order, a hundred in each turn of the event loop, and a lone one at once", async () => {
  const order = [];
  const all = Array.from({ length: 250 }, async (_, index) => {
    await paced();
    order.push(index);
  });
  await Promise.resolve();
  const counts = [order.length];
  while (counts.length < 4) counts.push(await nextTurn().then(() => order.length));
  await Promise.all(all);
  expect(counts).toEqual([100, 200, 250, 250]);
  expect(order).toEqual([...all.keys()]);
  expect(paced()).toBeUndefined();
});
