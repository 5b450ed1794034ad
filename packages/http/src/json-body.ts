import { type Json, parseJson } from "@insula/protocol";
import { DEFAULT_BODY_BYTES, readBody } from "./body.ts";
import type { Endpoint, Exchange, Requester } from "./endpoint.ts";
import { admitLargeBody, LARGE_BODY_BYTES, MEGABYTE } from "./large-bodies.ts";
import { bucketOf, limitRate } from "./rate-limit.ts";

/** A request's body, read when it is first wanted. A large one counts against its sender before it is parsed. */
export class JsonBody {
  /** Set if the body is large. Call it once the request is answered. */
  release: (() => void) | undefined;
  readonly #route: Endpoint;
  readonly #exchange: Exchange;
  #json: Promise<Json | undefined> | undefined;

  constructor(route: Endpoint, exchange: Exchange) {
    this.#route = route;
    this.#exchange = exchange;
  }

  /** With no user, the sender is the address: until the body is parsed, a server's name is only a claim. */
  read(requester?: Requester): Promise<Json | undefined> {
    const json = this.#json ?? this.#parse(requester ?? this.#exchange.address);
    // Only a signed body is read twice. Parsed, one can take twenty times its size, which a long-poll must not keep.
    if (this.#route.auth === "server") this.#json = json;
    return json;
  }

  async #parse(sender: string | Requester): Promise<Json | undefined> {
    const { tenant, request } = this.#exchange;
    const bytes = await readBody(request, this.#route.maxBodyBytes ?? DEFAULT_BODY_BYTES);
    const maxDepth = this.#route.maxBodyDepth;
    if (bytes.length <= LARGE_BODY_BYTES)
      return bytes.length === 0 ? undefined : parseJson(bytes, { maxDepth });

    const admit = (weight: number): void => {
      this.release?.();
      this.release = undefined;
      this.release = admitLargeBody(bucketOf(sender), weight);
    };
    admit(bytes.length);
    await limitRate(tenant, "large_body", sender, Math.ceil(bytes.length / MEGABYTE));
    return parseJson(bytes, { maxDepth, admit });
  }
}
