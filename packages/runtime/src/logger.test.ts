import { recordingLogger } from "../../../test/support/recording-logger.ts";
import { createLogger, deferred, requestIdFrom, withinRequest } from "./index.ts";

const SECRET = "hunter2";

test.each([
  ["a password field", (log) => log.info({ password: `"${SECRET}\\` })],
  ["a nested token", (log) => log.info({ body: { auth: [{ access_token: SECRET }] } })],
  ["a camelCase name", (log) => log.info({ secretKey: SECRET, refreshToken: SECRET })],
  ["a child's bindings", (log) => log.child({ token: SECRET }).info("hello")],
  ["a header", (log) => log.info({ headers: { authorization: `X-Matrix ${SECRET}` } })],
  ["a bearer token in a message", (log) => log.info(`sent Bearer ${SECRET}`)],
  ["a query string", (log) => log.info({ url: `/sync?access_token=${SECRET}&since=1` })],
  ["a URL's password", (log) => log.info({ url: `postgres://me:p@${SECRET}@db/insula` })],
  ["a NATS token", (log) => log.error(new Error(`cannot reach nats://${SECRET}@bus`))],
])("%s is kept out of the log", (_, write) => {
  const { logger, lines } = recordingLogger();
  write(logger);
  expect(lines).toHaveLength(1);
  expect(JSON.stringify(lines)).not.toContain(SECRET);
});

test("a database error keeps its code and loses its row content, under any key and as a cause", () => {
  const { logger, lines } = recordingLogger();
  const fields = { code: "23505", detail: `Key (body)=(${SECRET})`, parameters: [SECRET] };
  const error = Object.assign(new Error("duplicate key"), fields);
  logger.error(error);
  logger.error({ error });
  logger.error({ err: new Error("send failed", { cause: error }) });

  const kept = { message: "duplicate key", code: "23505", stack: expect.stringContaining("logger.test") };
  expect(lines).toMatchObject([{ err: kept }, { error: kept }, { err: { cause: kept } }]);
  expect(JSON.stringify(lines)).not.toContain(SECRET);
});

test("ordinary fields pass unchanged", () => {
  const { logger, lines } = recordingLogger();
  const fields = { user: "@alice:example.org", url: "https://example.org/profile/@alice:example.org", n: 1 };
  logger.warn(fields, "hello");
  expect(lines).toEqual([{ ...fields, level: "warn", msg: "hello", time: expect.any(String) }]);
});

test("the text format gives one redacted line for each entry at or above the level", () => {
  const lines = [];
  const logger = createLogger({
    level: "warn",
    format: "text",
    destination: { write: (l) => lines.push(l) },
  });
  logger.info("hidden");
  logger.warn({ name: "a\nb", password: SECRET }, "two\nlines");
  expect(lines.map((line) => line.replace(/^\S+ /, ""))).toEqual([
    'WARN  two\\nlines name="a\\nb" password="[redacted]"\n',
  ]);
});

test("a line carries the id of its request, but work that outlives the request does not", async () => {
  const { logger, lines } = recordingLogger();
  const ended = deferred();
  let later = Promise.resolve();
  await withinRequest("GET /", { id: "request-1" }, async () => {
    later = ended.promise.then(() => logger.info("after"));
    await Promise.resolve();
    logger.child({ tenant: "a" }).info("during");
  });
  ended.resolve();
  await later;
  expect(lines.map((line) => [line.msg, line.request_id])).toEqual([
    ["during", "request-1"],
    ["after", undefined],
  ]);
});

test("a proxy's request id is kept, unless it is not a short word", () => {
  expect(requestIdFrom("0123456789abcdef")).toBe("0123456789abcdef");
  for (const unfit of [undefined, "", "two words in one", "a".repeat(65), ["0123456789abcdef"]]) {
    expect(requestIdFrom(unfit)).toMatch(/^[\da-f-]{36}$/);
  }
});
