import { registerAdmin, SHARED_SECRET, submitForm } from "../../support/accounts.ts";
import { identityAccount } from "../../support/identity.ts";
import { exchange } from "../exchanges.ts";
import { FIRST, PORTS, SECOND } from "../world.ts";

export const ADMIN = "/_synapse/admin/v1";
export const PUSH_URL = `http://127.0.0.1:${PORTS.push}/_matrix/push/v1/notify`;
const PUBLIC_URL = `http://127.0.0.1:${PORTS.plain}`;
const OPEN = { registration: "open", rate_limits: false, registration_shared_secret: SHARED_SECRET };

const credentialsOf = ({ server, userId, token }) => ({
  tenant: server.name,
  user_id: userId,
  access_token: token,
});

/** The tenants and people of a fixture, and the record of what a later release must make of them. */
export class Scene {
  record = { reads: [], outcomes: [], deliveries: [], writes: [], rooms: [], peer_rooms: [] };
  #settings = new Map();

  static async open(world) {
    const [first, second] = [world.tenant(FIRST), world.tenant(SECOND)];
    const scene = Object.assign(new Scene(), { world, first, second });
    await scene.configure(second, OPEN);
    await scene.configure(first, {
      ...OPEN,
      hosts: ["127.0.0.1"],
      public_url: PUBLIC_URL,
      guest_access: true,
      email: { ...world.mail.settings, port: PORTS.mail },
      identity: {
        terms: { version: "1", policies: { privacy: { en: { name: "Privacy", url: `${PUBLIC_URL}/p` } } } },
      },
      sso: { providers: [{ id: "corp", name: "Corp", issuer: `${PUBLIC_URL}/corp`, client_id: "insula" }] },
      application_services: [{ ...world.bridge.registration, url: `http://127.0.0.1:${PORTS.bridge}` }],
    });
    await world.operator.post(`/tenants/${FIRST}/keys/rotate`);
    const [alice, bob, carol] = [
      await first.register("alice"),
      await first.register("bob"),
      await second.register("carol"),
    ];
    Object.assign(scene.record, { alice: credentialsOf(alice), carol: credentialsOf(carol) });
    return Object.assign(scene, { alice, bob, carol, admin: await registerAdmin(first) });
  }

  /** Changes these settings and keeps the others. */
  async configure({ name }, changes) {
    this.#settings.set(name, { ...this.#settings.get(name), ...changes });
    await this.world.operator.put(`/tenants/${name}`, this.#settings.get(name));
  }

  /** For a visitor who follows the server's redirects. */
  async whileReachable(work) {
    await this.configure(this.first, { public_url: this.first.url });
    const result = await work();
    await this.configure(this.first, { public_url: PUBLIC_URL });
    return result;
  }

  /** Opens the last link that was mailed to the address, and presses its button. */
  async confirm(address) {
    const link = this.world.mail.lastLinkTo(address).replace(PUBLIC_URL, "");
    expect((await submitForm(this.first, link)).status).toBe(200);
  }

  /** The user's account at the first tenant's identity service. */
  async identityOf(user) {
    const { mail } = this.world;
    const lastLinkTo = (address) => mail.lastLinkTo(address).replace(PUBLIC_URL, "");
    const account = await identityAccount(this.first, user, { lastLinkTo });
    expect((await account.post("/terms", { user_accepts: [`${PUBLIC_URL}/p`] })).status).toBe(200);
    return account;
  }

  /** It is made once all is written. The reply is recorded, or its `fields`, and must have the text `holds`. */
  read(about, who, target, holds, { method = "GET", ...rest } = {}) {
    this.record.reads.push(exchange(about, who, method, target, { holds, ...rest }));
  }

  /** What a job that is left waiting must bring about. */
  outcome(about, who, target, expected) {
    this.record.outcomes.push(exchange(about, who, "GET", target, expected));
  }

  /** A request that changes something, and so is first made by the later release. */
  write(...args) {
    this.record.writes.push(exchange(...args));
  }
}
