import { TenantSettings } from "./schema.ts";

test("no upload may be allowed that would need more than S3's 10,000 parts", () => {
  const allows = (bytes) => TenantSettings.safeParse({ max_upload_bytes: bytes }).success;
  expect([allows(48 * 1024 ** 3), allows(10_000 * 5 * 1024 ** 2 + 1)]).toEqual([true, false]);
});
