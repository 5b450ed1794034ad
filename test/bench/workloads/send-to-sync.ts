import { setTimeout as sleep } from "node:timers/promises";
import { timelineOf } from "../../support/user.ts";
import { checkDelivery } from "../delivery.ts";

/** Off the clock: lets the sync reach the server and begin to wait, as a real client's would have. */
const PAUSE_MS = 20;
const TEXT = "Are you there?";
const MAX_EMPTY_SYNCS = 5;

/** From the start of one user's send until another's waiting sync returns it, on an otherwise idle server. */
export async function sendToSync(bench) {
  const [sender, reader] = await bench.clients(2);
  const roomId = await reader.user.join(await sender.user.createRoom({ preset: "public_chat" }));
  let { next_batch: since } = await reader.user.sync();
  const [sent, arrived] = [[], []];

  async function nextArrival() {
    for (let syncs = 0; syncs < MAX_EMPTY_SYNCS; syncs++) {
      const reply = await reader.sync(since);
      since = reply.next_batch;
      const messages = timelineOf(reply, roomId).filter(({ type }) => type === "m.room.message");
      arrived.push(...messages);
      if (messages.length > 0) return performance.now();
    }
    throw new Error("A message did not arrive");
  }

  async function sendAfterPause() {
    await sleep(PAUSE_MS);
    const began = performance.now();
    sent.push(await sender.say(roomId, TEXT));
    return began;
  }

  const { medianMs, p99Ms, cpuMsEach } = await bench.measure([
    async () => {
      const [ended, began] = await Promise.all([nextArrival(), sendAfterPause()]);
      return ended - began;
    },
  ]);
  checkDelivery(new Map([[sender.user.userId, sent]]), arrived, TEXT);
  return { "median ms": medianMs, "p99 ms": p99Ms, "CPU ms a message": cpuMsEach };
}
