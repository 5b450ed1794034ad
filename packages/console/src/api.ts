import type * as z from "zod/mini";
import { Refusal } from "./replies.ts";
import { currentToken, setToken } from "./token.ts";

/** Relative, so that the console also works below a proxy's prefix. */
const API = "_insula/operator/v1";

export class ApiError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

interface Options {
  readonly method?: "PUT" | "POST" | "DELETE";
  readonly query?: Readonly<Record<string, string | number | undefined>>;
  readonly body?: object;
  /** One to try, in place of the one that is kept. */
  readonly token?: string;
}

export function tenantPath(serverName: string, rest = ""): string {
  return `/tenants/${encodeURIComponent(serverName)}${rest}`;
}

export async function ask<Reply>(
  path: string,
  Reply: z.ZodMiniType<Reply>,
  { method, query = {}, body, token }: Options = {},
): Promise<Reply> {
  const search = new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
  const response = await fetch(`${API}${path}?${search}`, {
    method,
    headers: { authorization: `Bearer ${token ?? currentToken()}` },
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new Error("Insula does not answer. Check that it is running, and try again.");
  });
  if (response.status === 401 && token === undefined) setToken(null);
  const json: unknown = await response.json().catch(() => undefined);
  if (!response.ok) {
    throw new ApiError(
      response.status,
      Refusal.safeParse(json).data?.error ?? `The answer was ${response.status}`,
    );
  }
  const reply = Reply.safeParse(json);
  if (!reply.success) throw new Error("The console cannot read Insula's answer. Reload the page.");
  return reply.data;
}
