// https://spec.matrix.org/v1.19/application-service-api/#registration
import { isJsonObject } from "@insula/protocol";
import { describeError, nearestWord } from "@insula/runtime";
import { z } from "zod";
import { compileNamespace } from "../application-services/pattern.ts";

/** Bridges write keys for other homeservers and for themselves. Those are dropped, but a misspelling is refused. */
function tolerantObject<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape, z.core.$strict>>> {
  const known = Object.keys(shape);
  const isOurs = (key: string): boolean =>
    known.includes(key) || (!key.includes(".") && nearestWord(key, known) !== undefined);
  return z.preprocess(
    (value) =>
      isJsonObject(value) ? Object.fromEntries(Object.entries(value).filter(([key]) => isOurs(key))) : value,
    z.strictObject(shape),
  );
}

const Regex = z
  .string()
  .min(1)
  .max(1000)
  .superRefine((regex, context) => {
    try {
      compileNamespace(regex);
    } catch (error) {
      context.addIssue(`${describeError(error)} (look-around and back-references are not supported)`);
    }
  });

const Namespaces = z
  .array(tolerantObject({ regex: Regex, exclusive: z.boolean() }))
  .max(100)
  .nullish();

const Token = z.string().regex(/^[!-~]{1,1024}$/, "must be ASCII with no spaces");
const Flag = z.boolean().nullish();

export const Registration = tolerantObject({
  // The id and a network's id, joined by "|", name a room directory.
  id: z.string().regex(/^[^|\p{Cc}]{1,100}$/u, 'must be 1 to 100 characters, without "|"'),
  url: z.preprocess((url) => (url === "" ? null : url), z.url({ protocol: /^https?$/ }).nullable()),
  as_token: Token,
  hs_token: Token,
  sender_localpart: z
    .string()
    .regex(/^(?!@)[!-9;-~]{1,128}$/, "must be a user name, without @ and the server"),
  namespaces: tolerantObject({ users: Namespaces, aliases: Namespaces, rooms: Namespaces }),
  protocols: z.array(z.string().min(1).max(255)).max(100).nullish(),
  rate_limited: Flag,
  receive_ephemeral: Flag,
  "de.sorunome.msc2409.push_ephemeral": Flag,
  "org.matrix.msc3202": Flag,
  ip_range_whitelist: z
    .null("is not supported: limit the addresses at the proxy, and remove this key")
    .optional(),
});

export type Registration = z.output<typeof Registration>;

/** See docs/bridges.md. */
export const Registrations = z
  .array(Registration)
  .max(100)
  .superRefine((registrations, context) => {
    for (const key of ["id", "as_token"] as const) {
      const values = registrations.map((registration) => registration[key]);
      const repeat = values.findIndex((value, index) => values.indexOf(value) < index);
      if (repeat === -1) continue;
      context.addIssue({ code: "custom", path: [repeat, key], message: "another registration has the same" });
    }
  });
