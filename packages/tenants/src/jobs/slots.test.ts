import { JobSlots } from "./slots.ts";

/** Each tenant in turn takes all that it may, until none can. Gives what each then holds. */
function fill(slots, tenantIds) {
  const held = tenantIds.map(() => 0);
  for (let hasTaken = true; hasTaken;) {
    hasTaken = false;
    for (const [index, tenantId] of tenantIds.entries()) {
      const { limit, except } = slots.vacancy;
      for (let count = 0; count < limit && !except.includes(tenantId); count++) {
        slots.take(tenantId);
        held[index]++;
        hasTaken = true;
      }
    }
  }
  return held;
}

test("one tenant gets three quarters of the slots, and the next three quarters of the rest", () => {
  const slots = new JobSlots(64);
  expect(fill(slots, [1])).toEqual([48]);
  expect(fill(slots, [2])).toEqual([12]);
  expect(slots.vacancy).toEqual({ limit: 3, except: [1, 2] });
});

test("as jobs end, busy tenants come to hold equal parts", () => {
  const slots = new JobSlots(70);
  const held = [fill(slots, [1])[0], fill(slots, [2])[0]];
  for (let round = 0; round < 50; round++) {
    slots.release(1);
    const [first, second] = fill(slots, [1, 2]);
    held[0] += first - 1;
    held[1] += second;
  }
  expect(held).toEqual([30, 30]);
});

test("several busy tenants leave the last slot for one that runs nothing", () => {
  const slots = new JobSlots(8);
  for (const tenantId of [1, 1, 1, 2, 2, 3]) slots.take(tenantId);
  expect(fill(slots, [3, 2, 1, 4])).toEqual([1, 0, 0, 1]);
});

test("a single slot can be taken, and is offered again once it is released", () => {
  const slots = new JobSlots(1);
  expect(fill(slots, [1, 2])).toEqual([1, 0]);
  slots.release(1);
  expect(slots.vacancy).toEqual({ limit: 1, except: [] });
});
