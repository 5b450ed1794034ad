import { eventually, path } from "../../support/index.ts";
import { Peer } from "../../support/peer.ts";
import { checkDelivery, wholeHistory } from "../delivery.ts";

const PER_TRANSACTION = 50;
const TRANSACTIONS = { warmUp: 6, measured: 20 };
const TEXT = "Ahoy";
const TIMEOUT_MS = 120_000;

/** One peer sends full transactions to one room. The clock stops when a client can read the last event. */
export async function receiving(bench) {
  const [{ user }] = await bench.clients(1);
  const { server } = bench.target;
  const peer = await new Peer().start();
  try {
    const roomId = await user.createRoom({ preset: "public_chat" });
    const room = await peer.join(server, roomId);
    const signed = (count) =>
      Array.from({ length: count }, () => Array.from({ length: PER_TRANSACTION }, () => room.say(TEXT)));
    const readable = ({ eventId }) =>
      eventually(() => user.get(path`/rooms/${roomId}/event/${eventId}`), TIMEOUT_MS);
    async function send(transactions) {
      for (const events of transactions) {
        await peer.send(server, events);
        // Synapse answers before it has stored them, and drops events once a hundred are waiting.
        await readable(events[PER_TRANSACTION / 2]);
      }
      await readable(transactions.at(-1).at(-1));
    }
    const [first, rest] = [signed(TRANSACTIONS.warmUp), signed(TRANSACTIONS.measured)];
    await send(first);
    const { ms, cpuMs } = await bench.measureOnce(() => send(rest));
    const sent = [...first, ...rest].flat().map(({ eventId }) => eventId);
    checkDelivery(new Map([[peer.user, sent]]), await wholeHistory(user, roomId), TEXT);
    const count = rest.flat().length;
    return { "events a second": (1000 * count) / ms, "CPU ms an event": cpuMs / count };
  } finally {
    peer.stop();
  }
}
