// https://spec.matrix.org/v1.19/application-service-api/#querying
import { setTimeout as pause } from "node:timers/promises";
import { type Egress, EgressError } from "@insula/http";
import { MatrixError, type RoomAlias, type UserId } from "@insula/protocol";
import { type ApplicationService, perTenant, type Tenant } from "@insula/tenants";
import { askService, listeningServices } from "./requests.ts";

const PATIENCE_MS = 20_000;
const ATTEMPTS = 3;
const PAUSE_MS = 250;
const MAX_AT_ONCE = 100;

const underWay = perTenant(() => new Map<string, Promise<void>>());

/** Asks each service that might create the user or alias, until one has. Those who want one name share a question. */
export function provide(egress: Egress, tenant: Tenant, name: UserId | RoomAlias): Promise<void> {
  const questions = underWay(tenant);
  let question = questions.get(name);
  if (question === undefined) {
    if (questions.size >= MAX_AT_ONCE) {
      throw new MatrixError(429, "M_LIMIT_EXCEEDED", "This server's bridges are busy: try again shortly");
    }
    question = askInTurn(egress, tenant, name).finally(() => questions.delete(name));
    questions.set(name, question);
  }
  return question;
}

async function askInTurn(egress: Egress, tenant: Tenant, name: UserId | RoomAlias): Promise<void> {
  const covering = listeningServices(tenant).filter((service) => service.covers(name));
  const owners = covering.filter((service) => service.reserves(name));
  const path = `/${name.startsWith("@") ? "users" : "rooms"}/${encodeURIComponent(name)}`;
  const signal = AbortSignal.timeout(PATIENCE_MS);
  let isAnswered = true;
  for (const service of owners.length > 0 ? owners : covering) {
    const exists = await ask(egress, tenant, service, { path, signal });
    if (exists === true) return;
    isAnswered &&= exists === false;
  }
  if (!isAnswered)
    throw new MatrixError(408, "M_UNKNOWN", `The bridge that provides ${name} does not answer`);
}

/** Undefined if the service gave no answer. */
async function ask(
  egress: Egress,
  { logger }: Tenant,
  service: ApplicationService,
  { path, signal }: { path: string; signal: AbortSignal },
): Promise<boolean | undefined> {
  for (let attempt = 1; ; attempt++) {
    try {
      return (await askService(egress, service, { path, legacyPrefix: "", timeoutMs: PATIENCE_MS, signal }))
        .ok;
    } catch (error) {
      if (!(error instanceof EgressError)) throw error;
      if (attempt === ATTEMPTS || signal.aborted) {
        logger.warn({ service: service.id, cause: error.message }, "an application service did not answer");
        return undefined;
      }
    }
    await pause(PAUSE_MS);
  }
}
