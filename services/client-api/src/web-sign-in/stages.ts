import type { Endpoint, Reply } from "@insula/http";
import { pageEndpoints, redirect, type Visit } from "@insula/http/pages";
import { randomString } from "@insula/runtime";
import { z } from "zod";
import { showStage } from "../interactive-auth/fallback.ts";
import {
  type Flow,
  insertAuthSession,
  loadAuthSession,
  nextStages,
  type Proof,
  spendAuthSession,
  updateAuthSession,
  withStage,
} from "../interactive-auth/sessions.ts";
import { BrowserNotes } from "./notes.ts";
import { ownUrl } from "./paths.ts";
import { onwardToClients } from "./ways-in.ts";

interface StagedOperation<Request> {
  readonly path: string;
  /** As the same operation gives them to `requireInteractiveAuth`. */
  readonly name: string;
  readonly description: string;
  readonly request: z.ZodType<Request>;
  finish(visit: Visit, request: Request, proof: Proof): Promise<Reply>;
}

interface StagePages<Request> {
  readonly endpoints: readonly Endpoint[];
  begin(visit: Visit, flow: Flow, request: Request): Promise<Reply>;
}

/** Takes a browser through the stages that an app would have to pass for the same operation. */
export function stagePages<Request>(operation: StagedOperation<Request>): StagePages<Request> {
  const { path, name, description } = operation;
  const notes = new BrowserNotes(name, z.object({ request: operation.request, sessionId: z.string() }));

  async function begin(visit: Visit, flow: Flow, request: Request): Promise<Reply> {
    if (flow.length === 0) return operation.finish(visit, request, {});
    const sessionId = randomString(32);
    await insertAuthSession(visit.tenant, {
      id: sessionId,
      // No request has this binding, so the session is of no use to the API.
      binding: "browser",
      userId: undefined,
      operation: name,
      description,
      flows: [flow],
      completed: [],
      proof: {},
      notes: undefined,
    });
    return redirect(ownUrl(visit.tenant, path, { id: await notes.leave(visit, { request, sessionId }) }));
  }

  async function handle(visit: Visit, { id }: { readonly id: string }): Promise<Reply> {
    const { tenant } = visit;
    const { request, sessionId } = await notes.read(visit, id);
    const session = await loadAuthSession(tenant, sessionId);
    const [type] = nextStages(session);
    if (type === undefined) {
      await notes.take(visit, id);
      await spendAuthSession(tenant, session);
      return operation.finish(visit, request, session.proof);
    }
    const done = async (proof: Proof): Promise<Reply> => {
      await updateAuthSession(tenant, withStage(session, type, proof));
      return redirect(ownUrl(tenant, path, { id }));
    };
    return showStage(visit, session, type, done, onwardToClients(tenant));
  }

  return { begin, endpoints: pageEndpoints({ path, input: z.object({ id: z.string() }), handle }) };
}
