import { once } from "node:events";
import { createServer } from "node:http";

const blank = (_request, response) => response.writeHead(200, { "content-type": "text/html" }).end("<p>App");

/** A web server that the browser takes for another site than the homeserver, as its cookie rules see it. */
export function useSite(handle = blank) {
  const site = { url: "" };
  const listener = createServer((request, response) => void handle(request, response));
  beforeAll(async () => {
    await once(listener.listen(0, "127.0.0.1"), "listening");
    site.url = `http://localhost:${listener.address().port}`;
  });
  afterAll(() => listener.close().closeAllConnections());
  return site;
}
