import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { Stack } from "./stack.ts";

const stack = new Stack(JSON.parse(process.argv[2]));

/** Each request calls one method of the stack: `POST /kill` with `["sync-0"]`. */
const control = createServer((request, response) => {
  json(request)
    .then((args) => stack[request.url.slice(1)](...args))
    .then(
      (result) => response.end(JSON.stringify({ result })),
      (error) => response.end(JSON.stringify({ error: String(error) })),
    );
});
await once(control.listen(0, "127.0.0.1"), "listening");
process.stdout.on("error", () => process.stdout.destroy());
process.stdout.write(`http://127.0.0.1:${control.address().port}\n`);

const [crash] = await Promise.race([
  once(process.stdin.resume(), "close").then(() => []),
  ...["SIGTERM", "SIGINT", "SIGHUP"].map((signal) => once(process, signal).then(() => [])),
  new Promise((resolve) => process.on("uncaughtException", (error) => resolve([error]))),
]);
const problems = [...(crash ? [crash.stack] : []), ...(await stack.close())];
process.stdout.write(problems.map((line) => `${line}\n`).join(""), () => process.exit(problems.length && 1));
