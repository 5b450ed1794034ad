import { isJsonObject, RawNumber, stringifyJson } from "@insula/protocol";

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

/** No proxy or parser reads these as a host to connect to. */
const HEADERS = `content-type content-encoding range if-range if-none-match cookie accept-language user-agent
  x-forwarded-for x-request-id traceparent`.split(/\s+/);
const BAD_HEADERS = ["", "%", '=;,"\\\xff', "_".repeat(1000), "bytes=9-1", `bytes=-${"9".repeat(400)}`];
const BAD_BODIES = ["", "{", Buffer.from('{"a":"\xff"}', "latin1"), "[".repeat(3000)];

/** What can be wrong with any request, whatever its endpoint declares. */
export function wrappingManglings(request, method) {
  const changes = [
    ...BAD_HEADERS.map((bad) => ({ headers: Object.fromEntries(HEADERS.map((name) => [name, bad])) })),
    ...["Bearer \xff", "X-Matrix ,="].map((authorization) => ({ headers: { authorization } })),
    ...(method === "GET" ? [{ method: "HEAD" }] : BAD_BODIES.map((raw) => ({ raw }))),
  ];
  return changes.map((change) => () => ({ ...request, ...change }));
}

/** Tokens that are nearly one that the server gave out: with another number, mark or member. */
export function forgeries(token) {
  const withNumbers = Array.from(token.matchAll(/\d+/g), ({ 0: digits, index }) =>
    BAD_NUMBERS.map((number) => token.slice(0, index) + number + token.slice(index + digits.length)),
  );
  const cut = [token.slice(1), token.slice(0, -1), token + token, ...BAD_TEXTS.map((text) => token + text)];
  if (token.startsWith("eyJ")) {
    const encode = (json) => Buffer.from(stringifyJson(json)).toString("base64url");
    const inner = jsonManglings(JSON.parse(Buffer.from(token, "base64url").toString()), "", encode);
    return [...cut, ...inner.map((make) => make()).filter(({ length }) => length < 8000)];
  }
  const [position] = /^s\d+/.exec(token) ?? [];
  const marks = Array.from(position ? "tmdkcx" : "").flatMap((letter) =>
    ["1", "-1", ".", "1.1.1", "1e21", "z".repeat(10), "z".repeat(300)].map(
      (mark) => `${position}_${letter}${mark}`,
    ),
  );
  return [...cut, ...withNumbers.slice(0, 4).flat(), ...marks];
}

/** Each differs from `request` in one place. They are made when called, since most are never sent. */
export function manglings(request) {
  const inUrl = (part) =>
    Object.entries(request[part] ?? {}).flatMap(([name, value]) =>
      urlValues(name, value, part).map((bad) => () => ({
        ...request,
        [part]: { ...request[part], [name]: bad },
      })),
    );
  const inBody =
    request.body === undefined ? [] : jsonManglings(request.body, "", (body) => ({ ...request, body }));
  return [...inUrl("params"), ...inUrl("query"), ...inUrl("form"), ...inBody];
}

function urlValues(name, value, part) {
  const repeated = part !== "params" ? [undefined, [value, value].flat()] : [];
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

export function jsonManglings(value, name, rebuild) {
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
      // Where keys are server names, this one is not.
      ...[DEEP, new RawNumber("1e400"), "\0", "\ud800"].map((an_extra) => ({ ...value, an_extra })),
    );
    for (const [field, member] of Object.entries(value))
      inner.push(...jsonManglings(member, field, (bad) => rebuild({ ...value, [field]: bad })));
  }
  return [...replacements.map((bad) => () => rebuild(bad)), ...inner];
}
