import { passwordAuth, registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { send } from "../../support/http.ts";
import { path, useServer } from "../../support/index.ts";

const PROBES = {
  "client-api": "/_matrix/client/v3/account/whoami",
  sync: "/_matrix/client/v3/sync",
  media: "/_matrix/client/v1/media/config",
};

const server = useServer({ registration_shared_secret: SHARED_SECRET });
let admin;

beforeAll(async () => {
  admin = await registerAdmin(server);
});

/** Past the proxy, so that each replica of each service is asked. */
function askEach(services, { token }, query) {
  const options = { token, query, headers: { host: server.name } };
  return server.deployment.replicas.flatMap((replica) =>
    services
      .filter((service) => replica.services.includes(service))
      .map((service) => send(`http://127.0.0.1:${replica.port}`, "GET", PROBES[service], options)),
  );
}

async function verdictsOn(user) {
  const replies = await Promise.all(askEach(Object.keys(PROBES), user));
  expect(replies.length).toBeGreaterThanOrEqual(3);
  return [...new Set(replies.map(({ status, body }) => body.errcode ?? status))];
}

test.each([
  ["a logout", (_other, device) => device.post("/logout"), "M_UNKNOWN_TOKEN"],
  ["a logout everywhere", (other) => other.post("/logout/all"), "M_UNKNOWN_TOKEN"],
  [
    "deleting the device",
    (other, { deviceId }) => other.delete(`/devices/${deviceId}`, { auth: passwordAuth(other) }),
    "M_UNKNOWN_TOKEN",
  ],
  [
    "a new login to the device",
    (other, { deviceId }) => other.login({ device_id: deviceId }),
    "M_UNKNOWN_TOKEN",
  ],
  [
    "a password change",
    (other) => other.post("/account/password", { new_password: "new", auth: passwordAuth(other) }),
    "M_UNKNOWN_TOKEN",
  ],
  [
    "deactivation",
    (other) => other.post("/account/deactivate", { auth: passwordAuth(other) }),
    "M_UNKNOWN_TOKEN",
  ],
  [
    "a lock",
    ({ userId }) => admin.put(path`/_matrix/client/v1/admin/lock/${userId}`, { locked: true }),
    "M_USER_LOCKED",
  ],
])(
  "after %s, every replica refuses the very next request, and open long-polls end",
  async (_how, revoke, errcode) => {
    const other = await server.register();
    const device = await other.login();
    await verdictsOn(device);
    const { next_batch: since } = await device.sync({ set_presence: "offline" });
    // Longer than the test may take, so only the revocation can end them. The filter keeps presence from doing so.
    const filter = { presence: { types: [] } };
    const polls = askEach(["sync"], device, { since, timeout: 300_000, filter, set_presence: "offline" });
    let ended = 0;
    const ending = polls.map((poll) => poll.finally(() => ended++));
    expect(await verdictsOn(device)).toEqual([200]);
    expect(ended).toBe(0);

    await revoke(other, device);
    expect(await verdictsOn(device)).toEqual([errcode]);
    for (const { status } of await Promise.all(ending)) expect([200, 401]).toContain(status);
  },
);
