import { jest } from "@jest/globals";
import { releasedBy } from "./draining.ts";

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** How many have been released at once, and after each of the following seconds. */
function releasedEachSecond(count) {
  const stop = new AbortController();
  let released = 0;
  for (let poll = 0; poll < count; poll++) releasedBy(stop.signal).add(() => released++);
  stop.abort();
  return [0, 1000, 1000, 1000, 1000, 1000].map((ms) => {
    jest.advanceTimersByTime(ms);
    return released;
  });
}

test("many long-polls are released evenly over five seconds, each once", () => {
  expect(releasedEachSecond(10_000)).toEqual([50, 2050, 4050, 6050, 8050, 10_000]);
  expect(jest.getTimerCount()).toBe(0);
});

test("a few do not hold the process up", () => {
  expect(releasedEachSecond(400)).toEqual([10, 400, 400, 400, 400, 400]);
});
