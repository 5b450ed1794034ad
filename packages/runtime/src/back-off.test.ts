import { backOffMs } from "./back-off.ts";

const waits = { firstMs: 500, maxMs: 3000 };

test("a wait doubles up to its limit, however many failures there have been", () => {
  expect([0, 1, 2, 3, 5000].map((failures) => backOffMs(failures, waits))).toEqual([
    500, 1000, 2000, 3000, 3000,
  ]);
});

test("spread waits differ, by a quarter at most", () => {
  const spread = Array.from({ length: 200 }, () => backOffMs(1, { ...waits, spread: true }));
  expect(new Set(spread).size).toBeGreaterThan(10);
  expect(spread.filter((ms) => ms < 750 || ms > 1250)).toEqual([]);
});
