import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Passes connections on to the loopback port `relay.target`, while `relay.setReachable(false)` has not cut it. */
export async function startRelay() {
  const sockets = new Set();
  let isOpen = true;
  const server = createServer((client) => {
    if (!isOpen) return void client.destroy();
    const upstream = connect(relay.target, "127.0.0.1");
    for (const [socket, partner] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket);
      socket.on("error", () => partner.destroy()).on("close", () => sockets.delete(socket));
      socket.pipe(partner);
    }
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
