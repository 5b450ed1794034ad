import { spawnSupervisor } from "../supervisor-handle.js";

/** The supervisor starts its servers when the first test asks for a tenant. @public */
export default async function setUp() {
  globalThis.sharedSupervisor = await spawnSupervisor({ mode: process.env.INSULA_TEST_STACK || "split" });
  process.env.INSULA_TEST_SUPERVISOR = globalThis.sharedSupervisor.url;
}
