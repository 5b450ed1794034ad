import { connect } from "node:net";

const REPLY_TIMEOUT_MS = 60_000;

/** HTTP/1.1 on one kept socket, one request at a time. The load shares the server's cores, so it must cost little. */
export class Connection {
  #socket;
  #host;
  #received = Buffer.alloc(0);
  #waiting;

  constructor(port, host) {
    this.#host = host;
    this.#socket = connect({ port, host: "127.0.0.1", noDelay: true, timeout: REPLY_TIMEOUT_MS })
      .on("data", (chunk) => this.#receive(chunk))
      .on("timeout", () => this.close())
      .on("error", (error) => this.#waiting?.reject(error))
      .on("close", () => this.#waiting?.reject(new Error("The connection closed before the reply")));
  }

  get closed() {
    return this.#socket.destroyed;
  }

  /** Gives the parsed body of a 200, and throws otherwise. */
  request(method, path, token, body) {
    const text = body === undefined ? "" : JSON.stringify(body);
    this.#socket.write(
      `${method} ${path} HTTP/1.1\r\nhost: ${this.#host}\r\nauthorization: Bearer ${token}\r\n` +
        `content-type: application/json\r\ncontent-length: ${Buffer.byteLength(text)}\r\n\r\n${text}`,
    );
    return new Promise((resolve, reject) => (this.#waiting = { path, resolve, reject }));
  }

  close() {
    this.#socket.destroy();
  }

  #receive(chunk) {
    const bytes = this.#received.length === 0 ? chunk : Buffer.concat([this.#received, chunk]);
    this.#received = bytes;
    const headEnd = bytes.indexOf("\r\n\r\n");
    if (headEnd < 0) return;
    const head = bytes.toString("latin1", 0, headEnd);
    const body = wholeBody(head, bytes.subarray(headEnd + 4))?.toString();
    if (body === undefined) return;
    const { path, resolve, reject } = this.#waiting;
    this.#waiting = undefined;
    this.#received = bytes.subarray(0, 0);
    if (head.startsWith("HTTP/1.1 200")) resolve(JSON.parse(body));
    else reject(new Error(`${path} gave ${head.slice(9, 12)} ${body}`));
  }
}

function wholeBody(head, bytes) {
  const length = /\r\ncontent-length: *(\d+)/i.exec(head)?.[1];
  if (length !== undefined) return bytes.length >= Number(length) ? bytes : undefined;
  const chunks = [];
  for (let at = 0; ;) {
    const start = bytes.indexOf("\r\n", at) + 2;
    if (start < 2) return undefined;
    const size = Number.parseInt(bytes.toString("latin1", at, start), 16);
    at = start + size + 2;
    if (at > bytes.length) return undefined;
    if (size === 0) return Buffer.concat(chunks);
    chunks.push(bytes.subarray(start, start + size));
  }
}
