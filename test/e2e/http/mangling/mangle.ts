import { isJsonObject, RawNumber } from "@insula/protocol";

/** None of these is a server name or a URL, so no request made from them leads to another host. */
export const BAD_TEXTS = [
  "",
  "\0",
  "a\0b",
  "\ud800",
  "__proto__",
  "%_\\'\"{,}",
  "a b\r\n*>",
  "../..",
  "é".repeat(1500),
];

const BAD_NUMBERS = [
  "-1",
  "0",
  "1.5",
  "-0",
  "2147483648",
  "9007199254740991",
  "-9007199254740991",
  "1e21",
  "1e400",
  "9".repeat(30),
];
const LONG_TEXT = "_".repeat(70_000);
const LONG_LIST = Array.from({ length: 150_000 }, () => 0);
const DEEP = Array.from({ length: 125 }).reduce((inner) => ({ a: inner }), 0);
const WRONG_TYPES = [
  undefined,
  null,
  true,
  7,
  new RawNumber("1.5"),
  [],
  [null],
  {},
  { toString: 0, valueOf: 0 },
];

/** A field that may say where to connect keeps its own text, and is given only other types. */
const NAMES_A_HOST = /server|via|host|ur[il]|link/i;

/** Each differs from `request` in one place. They are made when called, since most are never sent. */
export function manglings(request) {
  const inUrl = (part) =>
    Object.entries(request[part]).flatMap(([name, value]) =>
      urlValues(name, value, part).map((bad) => () => ({
        ...request,
        [part]: { ...request[part], [name]: bad },
      })),
    );
  const inBody =
    request.body === undefined ? [] : jsonManglings(request.body, "", (body) => ({ ...request, body }));
  return [...inUrl("params"), ...inUrl("query"), ...inBody];
}

function urlValues(name, value, part) {
  const repeated = part === "query" ? [undefined, [value, value].flat()] : [];
  if (NAMES_A_HOST.test(name)) return repeated;
  if (isJsonObject(value)) {
    const inner = jsonManglings(value, name, (json) => json).map((make) => make());
    return [
      ...BAD_TEXTS,
      ...inner.filter((json) => isJsonObject(json) && JSON.stringify(json).length < 4000),
    ];
  }
  const [, prefix] = /^([st]?)\d+$/.exec(String(value)) ?? [];
  const numbers = prefix === undefined ? [] : BAD_NUMBERS.map((number) => prefix + number);
  return [...texts(String(value)), ...numbers, ...repeated];
}

/** An identifier is also mangled between its sigil and its server name. */
function texts(value) {
  const [, sigil, server = ""] = /^([@!#$])[^:]*(:.*)?$/.exec(value) ?? [];
  return sigil ? [...BAD_TEXTS, ...BAD_TEXTS.map((text) => sigil + text + server)] : BAD_TEXTS;
}

function jsonManglings(value, name, rebuild) {
  const replacements = [...WRONG_TYPES];
  const inner = [];
  if (typeof value === "string" && !NAMES_A_HOST.test(name)) replacements.push(...texts(value), LONG_TEXT);
  if (typeof value === "number") replacements.push(...BAD_NUMBERS.map((source) => new RawNumber(source)));
  if (Array.isArray(value)) {
    replacements.push([...value, ...value], LONG_LIST);
    inner.push(...jsonManglings(value[0], name, (first) => rebuild([first])));
  } else if (isJsonObject(value)) {
    const [[key, first] = ["", {}]] = Object.entries(value);
    replacements.push(
      ...texts(key).map((bad) => ({ ...value, [bad]: first })),
      // Postgres is given the same text for both.
      { ...value, [`${key}\ud800`]: first, [`${key}\ud801`]: first },
      ...[DEEP, new RawNumber("1e400"), "\0", "\ud800"].map((extra) => ({ ...value, extra })),
    );
    for (const [field, member] of Object.entries(value))
      inner.push(...jsonManglings(member, field, (bad) => rebuild({ ...value, [field]: bad })));
  }
  return [...replacements.map((bad) => () => rebuild(bad)), ...inner];
}
