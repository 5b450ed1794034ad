import { type RoomAlias, type ServerName, serverNameOf, type UserId, userIdOf } from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import type { Registration } from "../settings/application-services.ts";
import type { Tenant } from "../tenant.ts";
import { compileNamespace } from "./pattern.ts";

interface Namespace {
  readonly exclusive: boolean;
  readonly matches: (id: string) => boolean;
}

/** A bridge or a bot, as its registration describes it. https://spec.matrix.org/v1.19/application-service-api/ */
export class ApplicationService {
  readonly id: string;
  /** With no trailing slash. A service that has none is sent nothing. */
  readonly url: string | undefined;
  readonly hsToken: string;
  readonly sender: UserId;
  readonly protocols: readonly string[];
  /** Whether the users that it acts as are rate-limited. Its sender never is. */
  readonly isRateLimited: boolean;
  readonly wantsEphemeral: boolean;
  /** Device lists and key counts. https://github.com/matrix-org/matrix-spec-proposals/pull/3202 */
  readonly wantsEncryption: boolean;
  readonly #serverName: ServerName;
  readonly #users: readonly Namespace[];
  readonly #aliases: readonly Namespace[];
  readonly #rooms: readonly Namespace[];

  constructor(registration: Registration, serverName: ServerName) {
    this.id = registration.id;
    this.url = registration.url?.replace(/\/+$/, "");
    this.hsToken = registration.hs_token;
    this.sender = userIdOf(registration.sender_localpart, serverName);
    this.protocols = registration.protocols ?? [];
    this.isRateLimited = registration.rate_limited ?? true;
    this.wantsEphemeral =
      registration.receive_ephemeral === true || registration["de.sorunome.msc2409.push_ephemeral"] === true;
    this.wantsEncryption = registration["org.matrix.msc3202"] === true;
    this.#serverName = serverName;
    this.#users = compile(registration.namespaces.users);
    this.#aliases = compile(registration.namespaces.aliases);
    this.#rooms = compile(registration.namespaces.rooms);
  }

  get hasAliasNamespaces(): boolean {
    return this.#aliases.length > 0;
  }

  /** Whether the name is its sender's, or in its namespaces. Another server's never is. */
  covers(name: UserId | RoomAlias): boolean {
    return name === this.sender || this.#namespacesFor(name).some(({ matches }) => matches(name));
  }

  /** Whether no one else may have the name. */
  reserves(name: UserId | RoomAlias): boolean {
    if (name === this.sender) return true;
    return this.#namespacesFor(name).some(({ exclusive, matches }) => exclusive && matches(name));
  }

  coversRoom(roomId: string): boolean {
    return this.#rooms.some(({ matches }) => matches(roomId));
  }

  /** Names the room directory of one of its networks. */
  instanceId(networkId: string): string {
    return `${this.id}|${networkId}`;
  }

  #namespacesFor(name: UserId | RoomAlias): readonly Namespace[] {
    if (serverNameOf(name) !== this.#serverName) return [];
    return name.startsWith("@") ? this.#users : this.#aliases;
  }
}

function compile(namespaces: Registration["namespaces"]["users"]): Namespace[] {
  return (namespaces ?? []).map(({ regex, exclusive }) => ({ exclusive, matches: compileNamespace(regex) }));
}

interface Registry {
  readonly all: readonly ApplicationService[];
  readonly byTokenHash: ReadonlyMap<string, ApplicationService>;
}

const registries = new WeakMap<readonly Registration[], Registry>();

function registryOf({ settings: { application_services: registrations }, serverName }: Tenant): Registry {
  let registry = registries.get(registrations);
  if (registry === undefined) {
    const byTokenHash = new Map(
      registrations.map((each) => [digestOf(each.as_token), new ApplicationService(each, serverName)]),
    );
    registries.set(registrations, (registry = { all: [...byTokenHash.values()], byTokenHash }));
  }
  return registry;
}

/** Tokens are compared by their hashes, so the time that it takes says nothing of them. */
function digestOf(token: string): string {
  return hashToken(token).toString("base64");
}

/** The same array until the tenant's settings change. */
export function applicationServicesOf(tenant: Tenant): readonly ApplicationService[] {
  return registryOf(tenant).all;
}

export function serviceWithToken(tenant: Tenant, token: string): ApplicationService | undefined {
  const { byTokenHash } = registryOf(tenant);
  return byTokenHash.size === 0 ? undefined : byTokenHash.get(digestOf(token));
}
