import { setImmediate } from "node:timers/promises";

const ITEMS_PER_TURN = 500;

/** Visits items in order, letting other work run now and then: a large conflict must not stall the process. */
export async function forEachPaced<Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<void> {
  let visited = 0;
  for (const item of items) {
    visit(item);
    if (++visited % ITEMS_PER_TURN === 0) await setImmediate();
  }
}
