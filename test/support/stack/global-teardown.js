/** @public */
export default async function tearDown() {
  await globalThis.sharedSupervisor.stop();
}
