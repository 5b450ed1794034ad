import type { User } from "@insula/accounts";
import type { Exchange, Reply, Requester } from "@insula/http";
import type { Html, Page, Visit } from "@insula/http/pages";
import { type JsonObject, MatrixError } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { AuthSession, Proof } from "./sessions.ts";

/** One type of interactive authentication. List it in stages.ts. */
export interface Stage {
  readonly type: string;
  /** Whether this stage alone lets a signed-in user confirm who they are, for the named operation. */
  confirms?(tenant: Tenant, user: User, operation: string, requester: Requester): boolean | Promise<boolean>;
  params?(tenant: Tenant, session: AuthSession): JsonObject;
  /** What `attempt` must know of the `params` that the client was last sent. It is kept with the proof. */
  presents?(tenant: Tenant): Proof;
  /** Throws `stageFailed` if the client may try again. Left out of a stage that only a browser can complete. */
  attempt?(exchange: Exchange, session: AuthSession, auth: JsonObject): Promise<Proof | undefined> | Proof;
  /** Attempted when the client names no type, too. `attempt` gives undefined while the user has yet to act. */
  readonly implicit?: boolean;
  /** Where one flow ends with this stage and another goes on: the later stage that the client has begun, if any. */
  leadsTo?(tenant: Tenant, session: AuthSession, auth: JsonObject): Promise<string | undefined>;
  readonly fallback?: Fallback;
}

export interface Fallback {
  readonly title: string;
  /** The content of the form, with its button. It is shown again after a failure. */
  fields(visit: Visit, session: AuthSession): Html | Promise<Html>;
  allow?(tenant: Tenant): Page["allow"];
  /**
   * Gives the proof, or the content of a further form, or a redirect to somewhere that will call `completeStage`.
   * The default is `attempt`, with the form's fields as the auth dictionary.
   */
  submit?(visit: Visit, session: AuthSession, posted: URLSearchParams): Promise<Proof | Html | Reply>;
}

export class StageFailure extends MatrixError {}

export function stageFailed(message: string, errcode = "M_UNAUTHORIZED"): StageFailure {
  return new StageFailure(401, errcode, message);
}
