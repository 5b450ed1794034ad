import { canonicalEmail } from "./addresses.ts";

test.each([
  ["Strauß@Example.com", "strauss@example.com"],
  ["STRAUẞ@EXAMPLE.COM", "strauss@example.com"],
  ["ΟΔΟΣ@example.gr", "οδοσ@example.gr"],
  // Case folding keeps the dotless "ı" apart from "i": these are another mailbox, at another domain.
  ["Yıldız@kırmızı.example", "yıldız@kırmızı.example"],
  ["YILDIZ@example.org", "yildiz@example.org"],
])("the address %s is case-folded to %s, which folds no further", (typed, folded) => {
  expect([canonicalEmail(typed), canonicalEmail(folded)]).toEqual([folded, folded]);
});
