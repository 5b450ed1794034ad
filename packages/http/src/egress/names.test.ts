import { expect, test } from "@jest/globals";
import { addressesOf } from "./names.ts";

const FROM_SYSTEM = [{ address: "192.0.2.9", family: 4 }];
const failure = (code) => Promise.reject(Object.assign(new Error(code), { code }));
const resolvers = (dns) => ({
  dns,
  system: () => Promise.resolve(FROM_SYSTEM),
  hostsFile: () => Promise.resolve("192.0.2.9\tListed.test # unlisted.test\n"),
});

test("a name that DNS knows in either family never waits for the system's resolver", async () => {
  const dns = (_, family) => (family === 4 ? failure("ETIMEOUT") : Promise.resolve(["2001:db8::1"]));
  expect(await addressesOf("unlisted.test", resolvers(dns))).toEqual([{ address: "2001:db8::1", family: 6 }]);
});

test.each(["ETIMEOUT", "ESERVFAIL"])(
  "a name that gets %s is not given to the system's resolver",
  async (code) => {
    await expect(
      addressesOf(
        "dead.test",
        resolvers(() => failure(code)),
      ),
    ).rejects.toThrow("no answer for dead.test");
  },
);

test.each(["ENOTFOUND", "ENODATA", "ECONNREFUSED"])(
  "after %s, the system tries its search domains",
  async (code) => {
    expect(
      await addressesOf(
        "service.namespace",
        resolvers(() => failure(code)),
      ),
    ).toEqual(FROM_SYSTEM);
  },
);

test.each(["listed.test", "localhost"])(
  "the system's answer for %s comes before that of DNS",
  async (name) => {
    expect(
      await addressesOf(
        name,
        resolvers(() => Promise.resolve(["192.0.2.1"])),
      ),
    ).toEqual(FROM_SYSTEM);
  },
);
