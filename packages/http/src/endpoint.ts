import type { IncomingMessage } from "node:http";
import type { Json, ServerName, UserId } from "@insula/protocol";
import type { ApplicationService, RateLimitName, Tenant } from "@insula/tenants";
import type { z } from "zod";
import type { Egress } from "./egress/egress.ts";
import { CLIENT } from "./prefixes.ts";
import type { Reply } from "./reply.ts";

/** The user behind an access token. */
export interface Requester {
  readonly userId: UserId;
  /** For an application service that names no device, a stand-in: see `hasDevice`. */
  readonly deviceId: string;
  readonly isGuest: boolean;
  /** Set if an application service is acting as the user. */
  readonly service?: ApplicationService;
}

/** What each kind of authentication tells the handler. */
interface Callers {
  none: { readonly requester?: undefined };
  /** A guest is refused. */
  user: { readonly requester: Requester };
  /** An administrator of the tenant. */
  admin: { readonly requester: Requester };
  userOrGuest: { readonly requester: Requester };
  /** A token need not be sent, but one that is sent must be good. */
  optional: { readonly requester: Requester | undefined };
  /** Another homeserver, by a signed request. */
  server: { readonly origin: ServerName };
}

type Auth = keyof Callers;

export interface Exchange {
  readonly tenant: Tenant;
  /** Its body is unread if the endpoint declares none. */
  readonly request: IncomingMessage;
  /** The client's address, as told by trusted proxies. */
  readonly address: string;
  readonly egress: Egress;
  /** Aborted when the client goes away. */
  readonly hangUp: () => AbortSignal;
}

export interface Route {
  readonly method: "GET" | "POST" | "PUT" | "DELETE";
  /** In express's syntax, below each prefix. */
  readonly path: string | readonly string[];
  /** The default is the client API's `v3` and `r0`. */
  readonly under?: readonly string[];
  readonly rateLimit?: RateLimitName;
  /**
   * A locked account may call nothing, and one that is suspended, or has yet to accept the terms, may only GET.
   * "suspended" lets the latter in (for leaving, keys, filters and the like), and "locked" lets both in.
   */
  readonly evenIf?: "suspended" | "locked";
  /** The default is 1 MB. */
  readonly maxBodyBytes?: number;
  /** Above the usual 128 levels, the handler must check the nesting of each part before it uses it. */
  readonly maxBodyDepth?: number;
}

interface Declaration<A extends Auth, Caller, Params, Query, Body> extends Route {
  readonly auth: A;
  readonly params?: z.ZodType<Params>;
  readonly query?: z.ZodType<Query>;
  /** An empty body is refused, unless the schema accepts `undefined`. */
  readonly body?: z.ZodType<Body>;
  /** What the audit log keeps of an administrator's request, besides its path. Never a secret or a message. */
  audited?(body: Body): object;
  /**
   * The answer to an earlier request with the same path and transaction id, if there was one. It is asked for only
   * when the body is refused: `handle` recognises every other repeat.
   */
  earlierAnswer?(
    call: Exchange & Caller & { readonly params: Params; readonly query: Query },
  ): Promise<object | undefined>;
  /** Returns a `Reply`, or what to send as JSON with a 200. */
  handle(
    call: Exchange & Caller & { readonly params: Params; readonly query: Query; readonly body: Body },
  ): Promise<Reply | object> | Reply | object;
}

type AnyCaller = { readonly requester?: Requester; readonly origin?: ServerName };

export type Endpoint = Declaration<Auth, AnyCaller, unknown, unknown, unknown> & {
  readonly under: readonly string[];
};

export function endpoint<A extends Auth, Params = undefined, Query = undefined, Body = undefined>(
  declaration: Declaration<A, Callers[A], Params, Query, Body>,
): Endpoint {
  return { under: CLIENT, ...declaration };
}

/** Supplied by the service, because accounts and federation are built on this package. */
export interface Authenticators {
  /** Throws the spec's 401 for a token that is not good. */
  user?(exchange: Exchange, accessToken: string, endpoint: Endpoint): Promise<Requester>;
  /** Checks the request's signature, which covers the body. It reads that only once it has a key to check with. */
  server?(exchange: Exchange, readContent: () => Promise<Json | undefined>): Promise<ServerName>;
}
