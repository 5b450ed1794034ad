/** How many times the event loop went round while `work` ran. Work that never yields gives 0. */
export async function turnsDuring(work) {
  let turns = 0;
  let next = setImmediate(function count() {
    turns++;
    next = setImmediate(count);
  });
  await work().finally(() => clearImmediate(next));
  return turns;
}
