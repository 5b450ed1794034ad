import { MatrixError, notFound } from "@insula/protocol";
import { jest } from "@jest/globals";
import { holdIfFlooding } from "./flooding.ts";

const tooMany = new MatrixError(429, "M_LIMIT_EXCEEDED", "Too many");
const newTenant = () => ({ clock: { now: () => Date.now() } });

beforeEach(() => jest.useFakeTimers({ now: 0 }));
afterEach(() => jest.useRealTimers());

function refuse(tenant, count, error = tooMany) {
  const replies = { sent: 0 };
  for (let n = 0; n < count; n++) void holdIfFlooding(tenant, error).then(() => replies.sent++);
  return replies;
}

test("past twenty in a second a tenant's 429s are held, but not its other errors nor another tenant's", async () => {
  const flooded = newTenant();
  const flood = refuse(flooded, 100);
  const others = [refuse(flooded, 5, notFound("No")), refuse(newTenant(), 5)];
  await jest.advanceTimersByTimeAsync(499);
  expect([flood, ...others]).toEqual([{ sent: 20 }, { sent: 5 }, { sent: 5 }]);

  await jest.advanceTimersByTimeAsync(1001);
  expect(flood.sent).toBe(100);
  const later = refuse(flooded, 5);
  await jest.advanceTimersByTimeAsync(0);
  expect(later.sent).toBe(5);
});

test("no more than 10,000 are held at once", async () => {
  const flood = refuse(newTenant(), 10_050);
  await jest.advanceTimersByTimeAsync(0);
  expect(flood.sent).toBe(50);
});
