import { IDENTITY_V2 } from "@insula/accounts/identity-servers";
import type { Federation } from "@insula/federation";
import { type Reply, validate } from "@insula/http";
import { type Json, MatrixError, type ServerName, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { z } from "zod";
import { requireTerms } from "../accounts/terms.ts";
import { findTokenOwner } from "../accounts/tokens.ts";

export const IDENTITY = "/_matrix/identity";

/** A request, whether it came over HTTP or from the tenant's own homeserver. */
export interface Caller extends Federation {
  readonly token: string | undefined;
  /** What a limit counts when there is no user. */
  readonly address: string;
  /** The body, or for a GET the parameters. */
  read(this: void): Promise<Json | undefined>;
  /** The homeserver that signed the request. Throws if none did. */
  signer(this: void): Promise<ServerName>;
}

interface Users {
  none: undefined;
  /** Someone with an account here, who has accepted the terms. */
  user: UserId;
  userBeforeTerms: UserId;
}

interface Route {
  readonly method: "GET" | "POST";
  readonly path: string;
  /** The default is the v2 API. */
  readonly under?: string;
}

interface Declaration<Auth extends keyof Users, Input> extends Route {
  readonly auth: Auth;
  readonly input: z.ZodType<Input>;
  handle(
    call: Caller & { readonly userId: Users[Auth]; readonly input: Input },
  ): Promise<Reply | object> | object;
}

export interface Operation extends Required<Route> {
  answer(caller: Caller): Promise<Reply | object>;
}

const AUTHENTICATORS: { [Auth in keyof Users]: (caller: Caller) => Promise<Users[Auth]> } = {
  none: () => Promise.resolve(undefined),
  user: requireUser,
  userBeforeTerms: requireAccount,
};

/** Like `endpoint`, but with this API's own tokens, terms and error codes, and not tied to HTTP. */
export function operation<Auth extends keyof Users, Input>(declaration: Declaration<Auth, Input>): Operation {
  const { method, path, under = IDENTITY_V2, auth } = declaration;
  return {
    method,
    path,
    under,
    async answer(caller) {
      requireService(caller.tenant);
      const userId = await AUTHENTICATORS[auth](caller);
      const input = parse(declaration.input, await caller.read(), method === "GET" ? "query" : "body");
      return declaration.handle({ ...caller, userId, input });
    },
  };
}

export function requireService({ settings }: Tenant): void {
  if (settings.identity === undefined) {
    throw new MatrixError(404, "M_UNRECOGNIZED", "This server's identity service is turned off");
  }
}

export async function requireUser(caller: Caller): Promise<UserId> {
  const userId = await requireAccount(caller);
  await requireTerms(caller.tenant, userId);
  return userId;
}

/** https://spec.matrix.org/v1.19/identity-service-api/#authentication */
async function requireAccount({ tenant, token }: Caller): Promise<UserId> {
  const userId = token === undefined ? undefined : await findTokenOwner(tenant, token);
  if (userId !== undefined) return userId;
  throw new MatrixError(401, "M_UNAUTHORIZED", "This request needs an access token of the identity service");
}

function parse<T>(schema: z.ZodType<T>, input: unknown, part: "query" | "body"): T {
  try {
    return validate(schema, input, part);
  } catch (error) {
    if (!(error instanceof MatrixError && error.errcode === "M_MISSING_PARAM")) throw error;
    throw new MatrixError(400, "M_MISSING_PARAMS", error.message);
  }
}
