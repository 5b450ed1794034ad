import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { stringifyJson } from "@insula/protocol";
import { CHUNK_LENGTH, largeReplies } from "./large-replies.ts";

const JSON_HEADERS = { "content-type": "application/json", "cache-control": "no-store" };

/** Anything other than JSON with a 200. */
export class Reply {
  readonly send: (response: ServerResponse) => void | Promise<void>;

  constructor(send: Reply["send"]) {
    this.send = send;
  }

  static json(value: unknown, status = 200, headers?: OutgoingHttpHeaders): Reply {
    return Reply.jsonText(stringifyJson(value), status, headers);
  }

  /** For JSON that is already serialised. */
  static jsonText(text: string, status = 200, headers?: OutgoingHttpHeaders): Reply {
    if (text.length > CHUNK_LENGTH) return Reply.jsonPieces([text], status, headers);
    return Reply.bytes(text, { ...JSON_HEADERS, ...headers }, status);
  }

  /** For JSON text that may be too large to join, or to write in one go. It can be sent more than once. */
  static jsonPieces(pieces: readonly string[], status = 200, headers?: OutgoingHttpHeaders): Reply {
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    if (length <= CHUNK_LENGTH) return Reply.jsonText(pieces.join(""), status, headers);
    return new Reply((response) =>
      largeReplies.send(response.writeHead(status, { ...JSON_HEADERS, ...headers }), pieces, length),
    );
  }

  static bytes(body: string | Uint8Array, headers: OutgoingHttpHeaders, status = 200): Reply {
    return new Reply((response) => {
      response.writeHead(status, { ...headers, "content-length": Buffer.byteLength(body) }).end(body);
    });
  }

  static stream(body: Readable, headers: OutgoingHttpHeaders, status = 200): Reply {
    return new Reply((response) => pipeline(body, response.writeHead(status, headers)));
  }
}
