import { Semaphore } from "@insula/runtime";
import { perTenant, type Tenant } from "@insula/tenants";

/** argon2id, which is the library's default, with the least cost that OWASP recommends. */
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };

/** Half of libuv's threads, so that files and DNS still get some. */
const AT_ONCE = 2;
const processSlots = new Semaphore(AT_ONCE, 1000);
/** A tenant holds few places in the process's queue, so its burst cannot keep the others waiting. */
const tenantSlots = perTenant(() => new Semaphore(AT_ONCE, 256));

type Argon2 = typeof import("@node-rs/argon2");

function withArgon2<T>(tenant: Tenant, work: (argon2: Argon2) => Promise<T>): Promise<T> {
  return tenantSlots(tenant).run(() => processSlots.run(async () => work(await import("@node-rs/argon2"))));
}

export function hashPassword(tenant: Tenant, password: string): Promise<string> {
  return withArgon2(tenant, ({ hash }) => hash(bytesOf(password), COST));
}

/** Takes as long when there is no hash, so that the time does not tell which accounts exist. */
export async function verifyPassword(
  tenant: Tenant,
  hash: string | undefined,
  password: string,
): Promise<boolean> {
  if (hash !== undefined) return withArgon2(tenant, ({ verify }) => verify(hash, bytesOf(password)));
  await hashPassword(tenant, password);
  return false;
}

/** Keyboards differ in how they compose an accented letter. */
function bytesOf(password: string): Buffer {
  return Buffer.from(password.normalize("NFKC"));
}
