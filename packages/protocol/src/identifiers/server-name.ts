import { z } from "zod";

const SERVER_NAME = /^(?:\[[0-9A-Fa-f:.]{2,45}\]|[0-9A-Za-z.-]{1,255})(?::\d{1,5})?$/;
const IPV4_LITERAL = /^\d{1,3}(?:\.\d{1,3}){3}$/;

/** https://spec.matrix.org/v1.19/appendices/#server-name */
export type ServerName = string & z.$brand<"ServerName">;
export const ServerName = z.string().regex(SERVER_NAME, "Not a valid server name").brand<"ServerName">();

export function isServerName(value: unknown): value is ServerName {
  return typeof value === "string" && SERVER_NAME.test(value);
}

export interface ServerAddress {
  /** An IPv6 literal keeps its brackets. */
  host: string;
  port?: number;
  isIpLiteral: boolean;
}

export function parseServerName(name: ServerName): ServerAddress {
  const colon = name.endsWith("]") ? -1 : name.lastIndexOf(":");
  const host = colon === -1 ? name : name.slice(0, colon);
  const isIpLiteral = host.startsWith("[") || IPV4_LITERAL.test(host);
  return colon === -1 ? { host, isIpLiteral } : { host, port: Number(name.slice(colon + 1)), isIpLiteral };
}
