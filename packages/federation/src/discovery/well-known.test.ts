import fc from "fast-check";
import { cases, damaged, madeOf } from "../../../../test/support/fuzz.ts";
import { fetchDelegation } from "./well-known.ts";

test("whatever a host says of caching, its delegation is kept for between five minutes and two days", async () => {
  const control = madeOf(["max-age=", "no-store", ",", " ", '"', "-", "0", "3600", "9".repeat(400), "e"], 5);
  const expires = damaged(fc.constant("Thu, 01 Jan 2026 00:00:00 GMT"), [...Array.from("09-, "), "99999"]);
  const headers = fc.record(
    { "cache-control": fc.oneof(control, fc.array(control)), expires },
    { requiredKeys: [] },
  );
  const body = Buffer.from('{"m.server":"b.test"}');
  await fc.assert(
    fc.asyncProperty(headers, async (given) => {
      const egress = { request: async () => ({ status: 200, headers: given, body }) };
      const { keepMs } = await fetchDelegation(egress, "a.test", Date.UTC(2026, 0, 1));
      expect(keepMs).toBeGreaterThanOrEqual(5 * 60_000);
      expect(keepMs).toBeLessThanOrEqual(48 * 3_600_000);
    }),
    cases(150),
  );
});
