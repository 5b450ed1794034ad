import { MatrixError } from "@insula/protocol";
import {
  background,
  currentRequest,
  describeError,
  levelOf,
  type Logger,
  UnavailableError,
  withinRequest,
} from "@insula/runtime";
import type { Bus, Call, Topic } from "./bus.ts";
import { EVERY_SCOPE, type Respond, scopeOf, subjectOf, toToken, type Transport } from "./transport.ts";
import { decode, encode, Envelope, MAX_MESSAGE_BYTES, Outcome } from "./wire.ts";

const FAILED = encode({ kind: "failed" } satisfies Outcome);

/** Gives a transport its subjects, schemas, size limit and errors. */
export class TypedBus implements Bus {
  readonly #transport: Transport;
  readonly #namespace: string;
  readonly #logger: Logger;
  readonly #unanswered = new Set<Respond>();

  constructor(transport: Transport, namespace: string, logger: Logger) {
    this.#transport = transport;
    this.#namespace = namespace;
    this.#logger = logger;
  }

  get connected(): boolean {
    return this.#transport.connected;
  }

  publish<T>(scope: string, topic: Topic<T>, message: T): void {
    if (!this.connected) return;
    try {
      const subject = subjectOf(this.#namespace, toToken(scope), topic.name);
      this.#transport.publish(subject, withinLimit(encode(message)));
    } catch (err) {
      this.#logger.error({ err, topic: topic.name }, "could not publish a bus message");
    }
  }

  subscribe<T>(
    scope: string,
    topic: Topic<T>,
    listener: (message: T, scope: string) => void,
    { queue }: { queue?: string } = {},
  ): Promise<() => void> {
    const pattern = subjectOf(this.#namespace, scope === EVERY_SCOPE ? scope : toToken(scope), topic.name);
    return this.#transport.subscribe(pattern, queue && toToken(queue), (subject, payload) => {
      try {
        listener(decode(topic.schema, payload), scopeOf(subject));
      } catch (err) {
        this.#logger.error({ err, topic: topic.name }, "dropped a bus message");
      }
    });
  }

  async request<Req, Res>(scope: string, call: Call<Req, Res>, request: Req): Promise<Res> {
    const payload = encode({ request, origin: currentRequest() });
    if (payload.length > MAX_MESSAGE_BYTES) {
      throw new MatrixError(413, "M_TOO_LARGE", "A request between services is limited to 1 MB");
    }
    let outcome: Outcome;
    try {
      if (!this.connected) throw new Error("the bus is down");
      const subject = subjectOf(this.#namespace, toToken(scope), call.name);
      outcome = decode(Outcome, await this.#transport.request(subject, payload, call.timeoutMs));
      if (outcome.kind === "failed") throw new Error("its handler failed");
      if (outcome.kind === "done") return call.reply.parse(outcome.reply);
    } catch (cause) {
      throw new UnavailableError(`The call ${call.name} is unavailable: ${describeError(cause)}`, { cause });
    }
    throw new MatrixError(outcome.status, outcome.errcode, outcome.message, outcome.extra);
  }

  serve<Req, Res>(
    call: Call<Req, Res>,
    handler: (request: Req, scope: string) => Promise<Res>,
  ): Promise<() => void> {
    const pattern = subjectOf(this.#namespace, EVERY_SCOPE, call.name);
    return this.#transport.subscribe(pattern, "servers", (subject, payload, respond) => {
      const handle = (request: unknown): Promise<Res> =>
        handler(call.request.parse(request), scopeOf(subject));
      background(this.#logger, call.name, this.#answer(call.name, payload, handle, respond));
    });
  }

  async #answer(
    name: string,
    payload: Uint8Array,
    handle: (request: unknown) => Promise<unknown>,
    respond: Respond,
  ): Promise<void> {
    this.#unanswered.add(respond);
    let answer = FAILED;
    const report = (err: unknown): void =>
      this.#logger[levelOf(err)]({ err, call: name }, "could not serve a bus call");
    try {
      const { request, origin } = decode(Envelope, payload);
      await withinRequest(name, origin, async (span) => {
        try {
          const outcome = await outcomeOf(() => handle(request));
          answer = withinLimit(encode(outcome));
          const status = outcome.kind === "refused" ? outcome.status : 200;
          this.#logger.debug({ call: name, status }, "bus call");
          span?.answered(status);
        } catch (err) {
          report(err);
          span?.answered(500);
        }
      });
    } catch (err) {
      report(err);
    }
    if (this.#unanswered.delete(respond)) respond(answer);
  }

  async close(): Promise<void> {
    // Callers hear now that no answer is coming, instead of waiting out a long time-out.
    for (const respond of this.#unanswered) respond(FAILED);
    this.#unanswered.clear();
    await this.#transport.close();
  }
}

async function outcomeOf(handle: () => Promise<unknown>): Promise<Outcome> {
  try {
    return { kind: "done", reply: await handle() };
  } catch (error) {
    if (!(error instanceof MatrixError)) throw error;
    const { status, errcode, message, extra } = error;
    return { kind: "refused", status, errcode, message, extra };
  }
}

function withinLimit(payload: Uint8Array): Uint8Array {
  if (payload.length > MAX_MESSAGE_BYTES)
    throw new Error(`${payload.length} bytes is over the limit of 1 MB`);
  return payload;
}
