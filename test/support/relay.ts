import { once } from "node:events";
import { connect, createServer } from "node:net";

/**
 * Passes connections on to the loopback port `relay.target`, while `relay.setReachable(false)` has not cut it.
 * `filter(client)` may give a stream for each connection's replies to pass through.
 */
export async function startRelay(filter) {
  const sockets = new Set();
  let isOpen = true;
  const server = createServer({ noDelay: true }, (client) => {
    if (!isOpen) return void client.destroy();
    const upstream = connect({ port: relay.target, host: "127.0.0.1", noDelay: true });
    for (const [socket, partner] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket);
      socket.on("error", () => partner.destroy()).on("close", () => sockets.delete(socket));
    }
    const replies = filter?.(client).on("error", () =>
      [client, upstream].forEach((socket) => socket.destroy()),
    );
    client.on("close", () => upstream.end()).pipe(upstream);
    (replies ? upstream.pipe(replies) : upstream).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const relay = {
    port: server.address().port,
    target: 0,
    setReachable(open) {
      isOpen = open;
      if (!open) for (const socket of sockets) socket.destroy();
    },
    stop() {
      relay.setReachable(false);
      server.close();
    },
  };
  return relay;
}
