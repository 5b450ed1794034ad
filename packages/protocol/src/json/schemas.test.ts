import { z } from "zod";
import {
  boundedString,
  jsonList,
  jsonMap,
  JsonNumber,
  JsonObjectSchema,
  parseJson,
  UserId,
} from "../index.ts";

test("JsonObjectSchema returns the same object and refuses everything else", () => {
  const object = parseJson('{"__proto__":1}');
  expect(JsonObjectSchema.parse(object)).toBe(object);
  for (const text of ["[]", "null", "1.5", '"a"'])
    expect(JsonObjectSchema.safeParse(parseJson(text)).success).toBe(false);
  expect(z.object({ content: JsonObjectSchema }).safeParse({}).success).toBe(false);
});

test("JsonNumber reads any finite number", () => {
  expect(["3", "0.25", "1e2"].map((text) => JsonNumber.parse(parseJson(text)))).toEqual([3, 0.25, 100]);
  for (const text of ["1e999", '"1"', "null"])
    expect(JsonNumber.safeParse(parseJson(text)).success).toBe(false);
});

test("jsonMap keeps every key and checks keys and values", () => {
  const map = jsonMap(z.string(), z.int()).parse(parseJson('{"__proto__":1,"constructor":2}'));
  expect([...map]).toEqual([
    ["__proto__", 1],
    ["constructor", 2],
  ]);
  const levels = jsonMap(UserId, z.int());
  for (const bad of [{ bob: 1 }, { "@bob:b": "1" }, []]) expect(levels.safeParse(bad).success).toBe(false);
});

test("jsonMap describes the first bad entry alone", () => {
  const { error } = jsonMap(z.string(), jsonMap(z.string(), z.int())).safeParse({
    a: { b: 1, c: "", d: "" },
    e: 1,
  });
  expect(error?.issues).toMatchObject([{ code: "invalid_type", path: ["a", "c"] }]);
});

test("jsonList gives every item, or describes the first bad one alone", () => {
  expect(jsonList(UserId).parse(["@a:b", "@c:d"])).toEqual(["@a:b", "@c:d"]);
  expect(jsonList(UserId).safeParse(["@a:b", "c", 1]).error?.issues).toMatchObject([{ path: [1] }]);
});

test("boundedString counts bytes and refuses what UTF-8 cannot hold", () => {
  expect(["éé", "ééa", "\ud800"].map((text) => boundedString(4).safeParse(text).success)).toEqual([
    true,
    false,
    false,
  ]);
});
