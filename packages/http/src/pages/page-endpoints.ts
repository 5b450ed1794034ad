import { parse as parseQuery } from "node:querystring";
import type { RateLimitName } from "@insula/tenants";
import { z } from "zod";
import { type Endpoint, endpoint, type Exchange } from "../endpoint.ts";
import { toMatrixError } from "../errors.ts";
import { ROOT } from "../prefixes.ts";
import { limitRate } from "../rate-limit.ts";
import { Reply } from "../reply.ts";
import { validate } from "../validation.ts";
import { Cookies } from "./cookies.ts";
import { readOwnForm } from "./forms.ts";
import { html } from "./html.ts";
import { page } from "./layout.ts";

export interface Visit extends Exchange {
  readonly cookies: Cookies;
  /** What was posted, once it has passed the CSRF check. Undefined for a GET. */
  readonly posted: URLSearchParams | undefined;
}

interface PageDeclaration<Input> {
  readonly path: string | readonly string[];
  /** The default is the root. */
  readonly under?: readonly string[];
  /** Counts posts, by address. */
  readonly rateLimit?: RateLimitName;
  /** The parameters of the path and of the query, together. */
  readonly input: z.ZodType<Input>;
  handle(visit: Visit, input: Input): Promise<Reply> | Reply;
}

/** A page for a browser, and the target of its own forms. Whatever goes wrong is shown as a page too. */
export function pageEndpoints<Input>(declaration: PageDeclaration<Input>): Endpoint[] {
  const { path, under = ROOT, rateLimit = "account" } = declaration;

  async function answer(exchange: Exchange, cookies: Cookies, params: object): Promise<Reply> {
    const { tenant, request, address } = exchange;
    try {
      const query = parseQuery(/\?(.*)/s.exec(request.url ?? "")?.[1] ?? "");
      const input = validate(declaration.input, { ...query, ...params }, "query");
      const isPost = request.method === "POST";
      if (isPost) await limitRate(tenant, rateLimit, address);
      const posted = isPost ? await readOwnForm({ ...exchange, cookies }) : undefined;
      return await declaration.handle({ ...exchange, cookies, posted }, input);
    } catch (error) {
      const { status, message } = toMatrixError(error, tenant.logger);
      return page(tenant, { title: "That did not work", error: message, body: html``, status });
    }
  }

  return (["GET", "POST"] as const).map((method) =>
    endpoint({
      method,
      path,
      under,
      auth: "none",
      params: z.looseObject({}),
      async handle(call) {
        const cookies = new Cookies(call);
        const reply = await answer(call, cookies, call.params);
        return new Reply((response) => reply.send(response.setHeader("set-cookie", cookies.changed)));
      },
    }),
  );
}
