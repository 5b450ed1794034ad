import { UnavailableError } from "@insula/runtime";
import pg from "pg";
import { ConflictError, DuplicateError, translateError } from "./errors.ts";

test.each([
  ["FEHLER", "IS001", ConflictError],
  ["ОШИБКА", "23505", DuplicateError],
  ["ВАЖНО", "57P01", UnavailableError],
  ["ERROR", "58030", UnavailableError],
])("a Postgres that says %s for %s in its own language is understood", (severity, code, kind) => {
  const error = Object.assign(new pg.DatabaseError("", 0, "error"), { severity, code });
  expect(translateError(error)).toBeInstanceOf(kind);
});
