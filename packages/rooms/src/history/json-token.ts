import { invalidParam, MatrixError, parseJson } from "@insula/protocol";
import type { z } from "zod";

/** For a place that is more than a position. A client can read and forge it, so it must grant nothing. */
export function jsonToken(value: object): string {
  return Buffer.from(JSON.stringify(value)).toString("base64url");
}

export function readJsonToken<T>(schema: z.ZodType<T>, token: string, parameter: string): T {
  try {
    const { data, success } = schema.safeParse(parseJson(Buffer.from(token, "base64url")));
    if (success) return data;
  } catch (error) {
    if (!(error instanceof MatrixError)) throw error;
  }
  throw invalidParam(`"${parameter}" is not a token that this server gave out`);
}
