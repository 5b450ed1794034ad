import fc from "fast-check";
import { cases, damaged } from "../../../../test/support/fuzz.ts";
import { isRegistered, mayRegister } from "./redirect-uris.ts";

const CLIENT = "https://app.example/";
const uris = damaged(
  fc.constantFrom(
    "https://app.example/a",
    "https://a.app.example:1/?b",
    "http://localhost/a",
    "http://[::1]/",
    "example.app:/a",
  ),
  [...Array.from(":/\\@.#?% \t"), ":80", "//", "other.test", "javascript:"],
);

test("a redirect URI that may be registered leads a browser to the client's host, to loopback or to its app", () => {
  fc.assert(
    fc.property(uris, fc.constantFrom("web", "native"), (uri, type) => {
      if (!mayRegister(uri, CLIENT, type)) return;
      const { protocol, hostname } = new URL(uri);
      const allowed =
        type === "web"
          ? /^https: (.*\.)?app\.example$/
          : /^(https: (.*\.)?app\.example|http: (localhost|\[::1\])|example\.app(\..*)?: )$/;
      expect(`${protocol} ${hostname}`).toMatch(allowed);
    }),
    cases(300),
  );
});

test("a homeserver's own page never counts as registered, though a stored client lists it", () => {
  const uri = "https://app.example/_matrix/oauth2/authorize";
  expect(isRegistered(uri, [uri])).toBe(false);
});

test("a URI counts as registered only if it is the same but for a loopback port", () => {
  fc.assert(
    fc.property(uris, (uri) => {
      if (!isRegistered(uri, ["http://localhost/a", "https://app.example/a"])) return;
      expect(uri).toMatch(/^(http:\/\/localhost(:\d+)?|https:\/\/app\.example)\/a$/);
    }),
    cases(300),
  );
});
