import { isIP } from "node:net";
import { z } from "zod";

/** A kind of value. Flags and variables give text and a config file gives typed values, so each takes both. */
export interface Kind<T> {
  /** Completes the sentence "It takes ...". */
  takes: string;
  schema: z.ZodType<T>;
}

export function text(takes: string, isValid: (value: string) => boolean = () => true): Kind<string> {
  return { takes, schema: z.string().min(1).refine(isValid) };
}

export function wholeNumber(min: number, max: number): Kind<number> {
  const digits = z.string().trim().regex(/^\d+$/).transform(Number);
  return {
    takes: `a whole number from ${min} to ${max}`,
    schema: z.union([z.number(), digits]).pipe(z.int().min(min).max(max)),
  };
}

export function oneOf<const T extends string>(...values: T[]): Kind<T> {
  return {
    takes: `one of ${values.join(", ")}`,
    schema: z.string().trim().toLowerCase().pipe(z.enum(values)),
  };
}

export function url(...schemes: string[]): Kind<string> {
  return {
    takes: `a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(" or ")}`,
    schema: z
      .string()
      .trim()
      .refine((value) => schemes.some((scheme) => value.startsWith(`${scheme}://`)))
      // Postgres over a Unix socket has a user and no host, which the URL parser would refuse.
      .refine((value) => URL.canParse(value.replace("@/", "@localhost/"))),
  };
}

function listOf(takes: string, isValid: (item: string) => boolean): Kind<string[]> {
  const commaSeparated = z.string().transform((value) => value.split(/[\s,]+/).filter(Boolean));
  return {
    takes: `a comma-separated list of ${takes}`,
    schema: z
      .union([z.array(z.string()), commaSeparated])
      .pipe(z.array(z.string().toLowerCase().refine(isValid))),
  };
}

function prefixLengthOf(address: string): number {
  return isIP(address) === 4 ? 32 : 128;
}

function isRange(value: string): boolean {
  const [, address = "", bits = "0"] = /^([^/%]+)(?:\/(0|[1-9]\d*))?$/.exec(value) ?? [];
  return isIP(address) !== 0 && Number(bits) <= prefixLengthOf(address);
}

function isHost(value: string): boolean {
  return isIP(value) !== 0 || /^[\w.-]{1,255}$/.test(value);
}

const rangeList = listOf("CIDR ranges, such as 10.0.0.0/8", isRange);

/** A bare address is the range of that one address. */
export const ranges: Kind<string[]> = {
  takes: rangeList.takes,
  schema: rangeList.schema.transform((items) =>
    items.map((item) => (item.includes("/") ? item : `${item}/${prefixLengthOf(item)}`)),
  ),
};

export const hosts = listOf("host names", isHost);
export const address = text("an IP address or a host name", isHost);
export const path = text("a path");
export const port = wholeNumber(0, 65_535);

export const yesOrNo: Kind<boolean> = {
  takes: "true or false",
  schema: z.union([z.boolean(), z.string().trim().pipe(z.stringbool())]),
};

/** https://spec.matrix.org/v1.19/appendices/#server-name */
export const serverName = text("a host name with an optional port, such as example.org", (value) =>
  /^(?:[a-z\d.-]{1,255}|\[[a-f\d:.]{2,45}\])(?::\d{1,5})?$/i.test(value),
);
