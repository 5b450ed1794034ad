// https://spec.matrix.org/v1.19/application-service-api/#third-party-networks
import { type Egress, EgressError } from "@insula/http";
import { isJsonObject, type Json, type JsonObject, JsonObjectSchema, stringifyJson } from "@insula/protocol";
import type { ApplicationService, Tenant } from "@insula/tenants";
import { z } from "zod";
import { askService, listeningServices } from "./requests.ts";

const TIMEOUT_MS = 10_000;
/** The results must fit in one message of the bus, escaped once more. */
const MAX_RESULT_BYTES = 400_000;

const found = { protocol: z.string(), fields: JsonObjectSchema };
const RESULTS = {
  user: z.object({ ...found, userid: z.string() }),
  location: z.object({ ...found, alias: z.string() }),
};

/** A service that fails is left out, so that it hides no other's answer. */
async function lookUp(
  egress: Egress,
  { logger }: Tenant,
  service: ApplicationService,
  path: string,
): Promise<Json | undefined> {
  const request = {
    path: `/thirdparty${path}`,
    legacyPrefix: "/_matrix/app/unstable",
    timeoutMs: TIMEOUT_MS,
  };
  try {
    const { ok, json } = await askService(egress, service, request);
    return ok ? json : undefined;
  } catch (error) {
    if (!(error instanceof EgressError)) throw error;
    logger.warn({ service: service.id, cause: error.message }, "an application service did not answer");
    return undefined;
  }
}

/** Where several services bridge one protocol, the first describes it, and all add their instances. */
export async function describeProtocols(egress: Egress, tenant: Tenant, only?: string): Promise<string> {
  const questions = listeningServices(tenant).flatMap((service) =>
    service.protocols
      .filter((protocol) => protocol === (only ?? protocol))
      .map(async (protocol) => {
        const answer = await lookUp(egress, tenant, service, `/protocol/${encodeURIComponent(protocol)}`);
        return { service, protocol, answer };
      }),
  );
  const protocols = new Map<string, JsonObject & { instances: JsonObject[] }>();
  for (const { service, protocol, answer } of await Promise.all(questions)) {
    if (!isJsonObject(answer) || !Array.isArray(answer.instances)) continue;
    const instances = answer.instances.filter(isJsonObject).map((instance) => {
      const { network_id: networkId } = instance;
      return {
        ...instance,
        instance_id: typeof networkId === "string" ? service.instanceId(networkId) : undefined,
      };
    });
    const earlier = protocols.get(protocol);
    protocols.set(protocol, {
      ...(earlier ?? answer),
      instances: [...(earlier?.instances ?? []), ...instances],
    });
  }
  return stringifyJson(Object.fromEntries(protocols));
}

export async function searchNetworks(
  egress: Egress,
  tenant: Tenant,
  { kind, protocol, search }: { kind: keyof typeof RESULTS; protocol?: string; search: string },
): Promise<string> {
  const path = `/${kind}${protocol === undefined ? "" : `/${encodeURIComponent(protocol)}`}?${search}`;
  const answers = await Promise.all(
    listeningServices(tenant)
      .filter(({ protocols }) => protocols.some((each) => each === (protocol ?? each)))
      .map((service) => lookUp(egress, tenant, service, path)),
  );
  let bytes = 0;
  const results = answers
    .flatMap((answer) => (Array.isArray(answer) ? answer : []))
    .filter((result) => RESULTS[kind].safeParse(result).success)
    .map((result) => stringifyJson(result))
    .filter((json) => (bytes += Buffer.byteLength(json)) <= MAX_RESULT_BYTES);
  return `[${results.join(",")}]`;
}
