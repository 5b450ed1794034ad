// Relays in front of Postgres and NATS that know just enough of each protocol to lose the worst possible bytes.
import { Transform } from "node:stream";
import { startRelay } from "../../support/relay.ts";

/** A CommandComplete for a write, and then ReadyForQuery outside a transaction: https://www.postgresql.org/docs/current/protocol-message-formats.html */
const WROTE = /C\0\0\0.(INSERT \d|UPDATE [1-9]|DELETE [1-9]|COMMIT\0)/s;
const IDLE = "Z\0\0\0\x05I";

/** While `tap.cutIf(request)` gives true, a connection is cut once Postgres has committed, before it can say so. */
export async function tapPostgres() {
  const tap = await startRelay((client) => {
    let request = "";
    client.on("data", (chunk) => (request += chunk.toString("latin1")));
    return new Transform({
      transform(chunk, _, pass) {
        const reply = chunk.toString("latin1");
        if (!reply.endsWith(IDLE)) return pass(null, chunk);
        const isCut = WROTE.test(reply) && tap.cutIf?.(request);
        request = "";
        return isCut ? pass(new Error("cut")) : pass(null, chunk);
      },
    });
  });
  return tap;
}

/** While `tap.dropping`, no message reaches a subscriber: https://docs.nats.io/reference/reference-protocols/nats-protocol */
export async function tapNats() {
  const tap = await startRelay(() => {
    let unread = Buffer.alloc(0);
    return new Transform({
      transform(chunk, _, done) {
        unread = Buffer.concat([unread, chunk]);
        for (let end; (end = unread.indexOf("\r\n")) >= 0;) {
          const [, payloadBytes] = /^H?MSG .* (\d+)$/.exec(unread.toString("latin1", 0, end)) ?? [];
          const length = end + 2 + (payloadBytes === undefined ? 0 : Number(payloadBytes) + 2);
          if (unread.length < length) break;
          if (payloadBytes !== undefined && tap.dropping) tap.dropped++;
          else this.push(unread.subarray(0, length));
          unread = unread.subarray(length);
        }
        done();
      },
    });
  });
  return Object.assign(tap, { dropping: false, dropped: 0 });
}
