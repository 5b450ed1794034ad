// https://spec.matrix.org/v1.19/client-server-api/#user-interactive-authentication-api
import { findUser } from "@insula/accounts";
import { EarlyReply, type Exchange, Reply, type Requester } from "@insula/http";
import { forbidden, type JsonObject, JsonObjectSchema, stringAt } from "@insula/protocol";
import { randomString } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import {
  type AuthSession,
  type Flow,
  insertAuthSession,
  loadAuthSession,
  nextStages,
  type Proof,
  spendAuthSession,
  updateAuthSession,
  withStage,
} from "./sessions.ts";
import { stageFailed, StageFailure } from "./stage.ts";
import { stageOf, STAGES } from "./stages.ts";

/** The `auth` key of a request's body. */
export const AuthData = JsonObjectSchema.nullish();

export interface Operation {
  /** The endpoint, such as "delete_devices". */
  readonly name: string;
  /** Completes "This is to …" on a fallback page. */
  readonly description: string;
  /** What is being asked for, without `auth`. A session is good for no other request. It is not stored. */
  readonly request?: unknown;
  /** The default is every stage that `confirms` the signed-in user. */
  readonly flows?: readonly Flow[];
  /** Kept, sealed, with the session, for the next request to read. */
  readonly notes?: JsonObject;
}

type Call = Exchange & { readonly requester?: Requester };

/** Returns once the client has completed a flow. Until then it ends the request with the spec's 401. */
export async function requireInteractiveAuth(
  call: Call,
  auth: JsonObject | null | undefined,
  operation: Operation,
): Promise<Proof> {
  const { tenant } = call;
  const id = stringAt(auth ?? undefined, "session") || undefined;
  const { session, failure } = await attemptStage(call, await openSession(call, id, operation), auth ?? {});
  if (nextStages(session).includes(undefined)) {
    if (id !== undefined) await spendAuthSession(tenant, session);
    return session.proof;
  }
  await (id === undefined ? insertAuthSession : updateAuthSession)(tenant, withPresented(tenant, session));
  throw new EarlyReply(Reply.json(challenge(tenant, session, failure), 401));
}

async function openSession(call: Call, id: string | undefined, operation: Operation): Promise<AuthSession> {
  const { tenant, requester } = call;
  const { name, description, request, notes } = operation;
  const userId = requester?.userId;
  const binding = tenant.sealer.mac("interactive auth", JSON.stringify([name, userId, request]));
  if (id !== undefined) {
    const session = await loadAuthSession(tenant, id);
    if (session.binding !== binding) throw forbidden("That authentication session is for another request");
    return { ...session, notes };
  }
  const flows = operation.flows ?? (await waysToConfirm(call, name));
  if (flows.length === 0) throw forbidden("This server has no way to confirm who you are for this request");
  const fresh = { id: randomString(32), completed: [], proof: {} };
  return { ...fresh, binding, userId, operation: name, description, flows, notes };
}

async function waysToConfirm({ tenant, requester }: Call, operation: string): Promise<Flow[]> {
  const user = requester && (await findUser(tenant, requester.userId));
  if (requester === undefined || user === undefined) return [];
  const confirms = await Promise.all(
    STAGES.map(async (stage) => stage.confirms?.(tenant, user, operation, requester)),
  );
  return STAGES.filter((_stage, index) => confirms[index]).map(({ type }) => [type]);
}

async function attemptStage(
  call: Call,
  session: AuthSession,
  auth: JsonObject,
): Promise<{ session: AuthSession; failure?: StageFailure }> {
  const type = stringAt(auth, "type") ?? nextStages(session).find((next) => next && stageOf(next)?.implicit);
  if (type === undefined || session.completed.includes(type)) return { session };
  if (!nextStages(session).includes(type)) {
    return { session, failure: stageFailed("That is not the next stage of any flow", "M_UNRECOGNIZED") };
  }
  try {
    const proof = await stageOf(type)?.attempt?.(call, session, auth);
    if (proof === undefined) return { session };
    return { session: await onChosenFlows(call.tenant, withStage(session, type, proof), type, auth) };
  } catch (error) {
    if (error instanceof StageFailure) return { session, failure: error };
    throw error;
  }
}

/** Keeps a flow that is complete from cutting short a longer one that the client is on. */
async function onChosenFlows(
  tenant: Tenant,
  session: AuthSession,
  passed: string,
  auth: JsonObject,
): Promise<AuthSession> {
  const later = await stageOf(passed)?.leadsTo?.(tenant, session, auth);
  if (later === undefined || !nextStages(session).includes(later)) return session;
  return { ...session, flows: session.flows.filter((flow) => flow.includes(later)) };
}

function withPresented(tenant: Tenant, session: AuthSession): AuthSession {
  const proof = { ...session.proof };
  for (const type of session.flows.flat()) {
    if (!session.completed.includes(type)) Object.assign(proof, stageOf(type)?.presents?.(tenant));
  }
  return { ...session, proof };
}

function challenge(tenant: Tenant, session: AuthSession, failure: StageFailure | undefined): object {
  const offered = STAGES.filter(({ type }) => session.flows.some((flow) => flow.includes(type)));
  return {
    session: session.id,
    flows: session.flows.map((stages) => ({ stages })),
    params: Object.fromEntries(offered.map((stage) => [stage.type, stage.params?.(tenant, session)])),
    completed: session.completed,
    errcode: failure?.errcode,
    error: failure?.message,
  };
}
