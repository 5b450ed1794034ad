import { PeerError } from "@insula/federation";
import { byteLength, type JsonObject, type ServerName, stringifyJson } from "@insula/protocol";

/** A message on the bus holds 1 MB. */
const MAX_BYTES = 950 * 1024;

/** Another server's answer, as the text that a call gives back. */
export function busReply(server: ServerName, answer: JsonObject): string {
  const text = stringifyJson(answer);
  if (byteLength(JSON.stringify(text)) > MAX_BYTES)
    throw new PeerError(`The answer of ${server} is too large`);
  return text;
}
