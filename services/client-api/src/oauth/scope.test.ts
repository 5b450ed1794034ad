import fc from "fast-check";
import { cases, damaged } from "../../../../test/support/fuzz.ts";
import { OAuthError } from "./requests.ts";
import { parseScope } from "./scope.ts";

test("a damaged scope is refused, or grants one device and nothing that was not asked for", () => {
  const whole = fc.constant("openid urn:matrix:client:api:* urn:matrix:client:device:A");
  const pieces = [...Array.from(' :"\\\0é'), " urn:matrix:client:device:B ", " urn:synapse:admin:* "];
  fc.assert(
    fc.property(damaged(whole, pieces), (requested) => {
      let scope;
      try {
        scope = parseScope(requested);
      } catch (error) {
        return expect(error).toBeInstanceOf(OAuthError);
      }
      const granted = scope.text.split(" ");
      expect(requested.split(" ")).toEqual(expect.arrayContaining(granted));
      expect(scope.deviceId).not.toMatch(/^$|[^!-~]|["\\]/);
      return expect(granted.filter((token) => token !== "openid").toSorted()).toEqual([
        "urn:matrix:client:api:*",
        `urn:matrix:client:device:${scope.deviceId}`,
      ]);
    }),
    cases(150),
  );
});
