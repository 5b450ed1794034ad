// The two ways in which an operation is reached.
import { IDENTITY_V2, identityCall, isOwnIdentityServer } from "@insula/accounts/identity-servers";
import { authenticateServer } from "@insula/federation";
import { type Endpoint, endpoint, type Exchange, readBody, type ServiceContext } from "@insula/http";
import { forbidden, type Json, MatrixError, parseJson, type ServerName } from "@insula/protocol";
import { z } from "zod";
import type { Operation } from "./operation.ts";

/** Room for the largest look-up. */
const MAX_BODY_BYTES = 512 * 1024;

export function overHttp(operation: Operation): Endpoint {
  const { method, path, under } = operation;
  return endpoint({
    method,
    path,
    under: [under],
    auth: "none",
    params: z.record(z.string(), z.string()),
    query: z.object({}).catchall(z.string("expected it once")),
    handle(call) {
      const { tenant, egress, address, request, query, params } = call;
      const token =
        /^bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1] ?? query["access_token"];
      let reading: Promise<Json | undefined> | undefined;
      const read = (): Promise<Json | undefined> => (reading ??= readInput(call, { ...query, ...params }));
      const signer = async (): Promise<ServerName> => signerOf(call, await read());
      return operation.answer({ tenant, egress, address, token, read, signer });
    },
  });
}

/** Early drafts of the API took a POST's parameters as a form or in the query, and some clients still send them so. */
async function readInput(
  { request }: Exchange,
  parameters: Record<string, string>,
): Promise<Json | undefined> {
  const body = request.method === "POST" ? await readBody(request, MAX_BODY_BYTES) : Buffer.alloc(0);
  if (body.length === 0) return parameters;
  const isForm = request.headers["content-type"]?.includes("urlencoded") && /^\w+=/.test(body.toString());
  return isForm ? Object.fromEntries(new URLSearchParams(body.toString())) : parseJson(body);
}

/** Synapse signs the identity server's name as `destination_is`. The spec suggests an ordinary federation request. */
async function signerOf(exchange: Exchange, content: Json | undefined): Promise<ServerName> {
  const isNamed = (name: string): boolean => isOwnIdentityServer(exchange.tenant, name);
  let refusal = "";
  for (const field of ["destination_is", "destination"] as const) {
    try {
      return await authenticateServer(exchange, async () => content, { field, isNamed });
    } catch (error) {
      if (!(error instanceof MatrixError && error.status === 401)) throw error;
      refusal = error.message;
    }
  }
  throw forbidden(refusal);
}

export function serveToHomeserver(
  { tenants, egress }: ServiceContext,
  operations: readonly Operation[],
): Promise<void> {
  return tenants.serve(identityCall, async (tenant, { method, path, token, input }) => {
    const asked = operations.find(
      (each) => each.method === method && each.under === IDENTITY_V2 && each.path === path,
    );
    if (asked === undefined) throw new MatrixError(404, "M_UNRECOGNIZED", "This server has no such endpoint");
    const reply = await asked.answer({
      tenant,
      egress,
      token,
      address: tenant.serverName,
      read: async () => parseJson(input),
      signer: async () => tenant.serverName,
    });
    return JSON.stringify(reply);
  });
}
