import { z } from "zod";
import { temporaryFiles } from "../../../test/support/temporary-files.ts";
import { readOperatorFile, readOperatorText, StartupError } from "./index.ts";

const write = temporaryFiles();
const Registration = z.strictObject({
  id: z.string(),
  note: z.string().optional(),
  users: z.array(z.strictObject({ regex: z.string(), exclusive: z.boolean() })).default([]),
  limits: z.union([z.literal(false), z.strictObject({ burst: z.int() })]).optional(),
});

const YAML = "id: café\nnote: |\n  two\n  lines\nusers:\n  - regex: a\n    exclusive: true\n";
const VALUE = { id: "café", note: "two\nlines\n", users: [{ regex: "a", exclusive: true }] };

async function complaintAbout(content) {
  const path = write("bridge.yaml", content);
  const error = await readOperatorFile(path, Registration).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(StartupError);
  return error.message.replace(path, "FILE");
}

describe.each([
  ["UTF-8", (text) => text],
  ["UTF-8 with a BOM", (text) => `\uFEFF${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  [
    "UTF-16LE with a BOM and CRLF",
    (text) => Buffer.from(`\uFEFF${text}`.replaceAll("\n", "\r\n"), "utf16le"),
  ],
  ["UTF-16BE with a BOM", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["bare UTF-16LE", (text) => Buffer.from(text, "utf16le")],
  ["bare UTF-16BE", (text) => Buffer.from(text, "utf16le").swap16()],
])("in %s", (_, encode) => {
  test("YAML and JSON give the same value", async () => {
    for (const text of [YAML, JSON.stringify(VALUE, null, "\t")]) {
      expect(await readOperatorFile(write("bridge", encode(text)), Registration)).toEqual(VALUE);
    }
  });

  test("plain text, and its first line, are the same", async () => {
    const path = write("text", encode("horsé\nbattery\n"));
    expect(await readOperatorText(path)).toBe("horsé\nbattery\n");
    expect(await readOperatorText(path, { firstLine: true })).toBe("horsé");
  });

  test("a misspelt key is named with its line and the key that was meant", async () => {
    expect(await complaintAbout(encode(YAML.replace("exclusive", "exclusiv")))).toBe(
      "FILE, line 7: unknown key users[0].exclusiv; did you mean exclusive?",
    );
  });
});

test.each([
  ["a key like no other", "id: a\nfrobnicate: 1", /^FILE, line 2: unknown key frobnicate$/],
  ["a wrong type", YAML.replace("true", "7"), /^FILE, line 7: users\[0\]\.exclusive: .*expected boolean/],
  ["a missing key", "id: a\nusers:\n  - regex: a", /^FILE, line 3: users\[0\]\.exclusive: it is required$/],
  ["an empty value", "id: a\nnote:", /^FILE, line 2: note: it is empty/],
  ["a fault inside one of two shapes", "id: a\nlimits:\n  burst: x", /^FILE, line 3: limits.burst: .*number/],
  [
    "a value of neither shape",
    "id: a\nlimits: true",
    /^FILE, line 2: limits: expected false, or expected object/,
  ],
  ["a Markdown fence", "```yaml\nid: a\n```", /remove the ``` lines$/],
  ["a comment as in JavaScript", '// A bridge\n{\n"id": "a"\n}', /^FILE, line 1: .*with #, not \/\/$/],
  ["a no-break space", "id:\u00A0a\nnote: b", /^FILE, line 1: .*no-break spaces/],
  ["two documents", "id: a\n---\nid: b", /^FILE, line 2: .*write one document/],
  ["a repeated key", "id: a\nid: b", /^FILE, line 2: not valid YAML or JSON \(duplicate key\)$/],
  [
    "a tab for indentation",
    "id: a\nusers:\n\t- b",
    /^FILE, line 3: not valid YAML or JSON \(tab as indent\): indent with spaces, not tabs$/,
  ],
  ["a list for a file", "- a", /^FILE, line 1: the file: .*expected object/],
  ["an undefined alias", "id: *missing", /^Cannot read FILE: Unresolved alias/],
  ["text in Latin-1", Buffer.from("id: a\nnote: café", "latin1"), /^Cannot read FILE: line 2 .*as UTF-8$/],
  ["a file over the limit", Buffer.alloc(5 * 1024 * 1024, "#"), /^Cannot read FILE: it is larger than 4 MB$/],
])("%s is refused in one line", async (_, content, message) => {
  expect(await complaintAbout(content)).toMatch(message);
});

test("a missing file is named", async () => {
  await expect(readOperatorFile("absent.yaml", Registration)).rejects.toThrow(
    /^Cannot read absent.yaml: ENOENT/,
  );
});
