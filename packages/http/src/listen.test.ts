import { once } from "node:events";
import { connect } from "node:net";
import { jest } from "@jest/globals";
import express from "express";
import { listen } from "./listen.ts";

let port;
let stop;
let waiting;
let sockets;

beforeEach(async () => {
  [waiting, sockets] = [[], []];
  const app = express()
    .get("/wait", (_request, response) => void waiting.push(response))
    .use((_request, response) => response.end("answered"));
  const lifecycle = { onStop: (_name, drain) => (stop = drain) };
  [port] = await listen(app, [{ host: "127.0.0.1", port: 0 }], lifecycle, 2);
});

afterEach(async () => {
  jest.useRealTimers();
  for (const socket of sockets) socket.destroy();
  await stop();
});

const head = (line, more = "") => `${line} HTTP/1.1\r\nhost: test\r\n${more}\r\n`;

/** `ask` writes, and says whether that many answers came or the connection was closed. */
function open() {
  const socket = connect(port, "127.0.0.1").on("error", () => undefined);
  sockets.push(socket);
  const closed = new Promise((resolve) => socket.once("close", () => resolve("closed")));
  return async (text, answers = 1) => {
    let received = "";
    const answered = new Promise((resolve) =>
      socket.on("data", (chunk) => {
        received += chunk;
        if (received.split("answered").length > answers) resolve("answered");
      }),
    );
    if (socket.connecting) await Promise.race([once(socket, "connect"), closed]);
    socket.write(text);
    return Promise.race([answered, closed]);
  };
}

test("a connection past the limit is closed, and the others are still served", async () => {
  const first = open();
  const outcomes = [await first(head("GET /")), await open()(head("GET /")), await open()(head("GET /"))];
  expect([...outcomes, await first(head("GET /"))]).toEqual(["answered", "answered", "closed", "answered"]);
});

test("one connection may have 16 requests waiting behind the first, and no more", async () => {
  const ask = open();
  for (let round = 0; round < 2; round++) expect(await ask(head("GET /").repeat(17), 17)).toBe("answered");
  expect(await ask(head("GET /wait").repeat(100))).toBe("closed");
  expect(waiting).toHaveLength(17);
});

test("a body that is still unfinished 30 seconds after its reply loses its connection", async () => {
  jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate"] });
  const [slow, finishing] = [open(), open()];
  for (const ask of [slow, finishing]) {
    expect(await ask(`${head("PUT /", "content-length: 2\r\n")}a`)).toBe("answered");
  }
  expect(await finishing(`b${head("GET /")}`)).toBe("answered");
  jest.advanceTimersByTime(30_000);
  expect([await slow(`b${head("GET /")}`), await finishing(head("GET /"))]).toEqual(["closed", "answered"]);
});
