import { CLIENT, Reply } from "@insula/http";
import { form, Html, html, type Page, page, pageEndpoints, type Visit } from "@insula/http/pages";
import { type MatrixError, notFound } from "@insula/protocol";
import { z } from "zod";
import { completeStage, requireNextStage } from "./complete.ts";
import { type AuthSession, loadAuthSession, type Proof } from "./sessions.ts";
import { StageFailure } from "./stage.ts";
import { stageOf } from "./stages.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#fallback */
export const fallbackPages = pageEndpoints({
  path: "/auth/:type/fallback/web",
  under: CLIENT,
  input: z.object({ type: z.string(), session: z.string() }),
  async handle(visit, { type, session: id }) {
    const { tenant } = visit;
    if (stageOf(type)?.fallback === undefined) throw noSuchPage();
    const session = await loadAuthSession(tenant, id);
    if (session.completed.includes(type)) return completeStage(tenant, session, type);
    requireNextStage(session, type);
    return showStage(visit, session, type, (proof) => completeStage(tenant, session, type, proof));
  },
});

/** Shows the form of the session's next stage, or takes what was posted to it. */
export async function showStage(
  visit: Visit,
  session: AuthSession,
  type: string,
  done: (proof: Proof) => Promise<Reply>,
  allow?: Page["allow"],
): Promise<Reply> {
  const { tenant, posted } = visit;
  const stage = stageOf(type);
  const fallback = stage?.fallback;
  if (stage === undefined || fallback === undefined) throw noSuchPage();

  const ask = (fields: Html, error?: string): Reply =>
    page(tenant, {
      title: fallback.title,
      error,
      status: error === undefined ? 200 : 400,
      allow: { ...allow, ...fallback.allow?.(tenant) },
      body: html`<p>
          This is to ${session.description}${session.userId && html`, as <b>${session.userId}</b>`}. If you
          did not ask for that, close this page.
        </p>
        ${form(visit, fields)}`,
    });

  if (posted === undefined) return ask(await fallback.fields(visit, session));
  try {
    const outcome = await (fallback.submit?.(visit, session, posted) ??
      stage.attempt?.(visit, session, Object.fromEntries(posted)));
    if (outcome === undefined) throw notFound("That step cannot be completed here");
    if (outcome instanceof Reply) return outcome;
    return outcome instanceof Html ? ask(outcome) : await done(outcome);
  } catch (error) {
    if (error instanceof StageFailure) return ask(await fallback.fields(visit, session), error.message);
    throw error;
  }
}

function noSuchPage(): MatrixError {
  return notFound("There is no page for that kind of step");
}
