import { z } from "zod";
import { isServerName, type ServerName } from "./server-name.ts";

const MXC_URI = /^mxc:\/\/([^/]+)\/([\w-]{1,255})$/;

/** https://spec.matrix.org/v1.19/client-server-api/#matrix-content-mxc-uris */
export type MxcUri = string & z.$brand<"MxcUri">;
export const MxcUri = z
  .string()
  .refine((uri) => parseMxcUri(uri) !== undefined, "Not a valid mxc:// URI")
  .brand<"MxcUri">();

export function parseMxcUri(uri: string): { serverName: ServerName; mediaId: string } | undefined {
  const [, serverName, mediaId] = MXC_URI.exec(uri) ?? [];
  return isServerName(serverName) && mediaId !== undefined ? { serverName, mediaId } : undefined;
}
