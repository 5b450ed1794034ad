// https://spec.matrix.org/v1.19/application-service-api/#timestamp-massaging
import { type Exchange, queryOf, type Requester, validate } from "@insula/http";
import { z } from "zod";

const Query = z.object({
  ts: z
    .string()
    .regex(/^-?\d+$/, "expected whole milliseconds since 1970")
    .transform(Number)
    .pipe(z.int())
    .optional(),
});

/** The time that an application service gives its event. Anyone else's `ts` is ignored. */
export function givenTimestamp(call: Exchange & { readonly requester: Requester }): number | undefined {
  return call.requester.service && validate(Query, queryOf(call.request), "query").ts;
}
