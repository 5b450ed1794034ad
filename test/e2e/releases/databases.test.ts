import { readFileSync } from "node:fs";
import { schemaText } from "../../releases/dump.ts";
import { fixtures, testOpening } from "../../releases/opening.ts";
import { sharedDeployment } from "../../support/deployment.ts";

describe.each(fixtures())("on the database of $version, this version", (fixture) => {
  test("has the migrations of that release as they were: add another instead of editing one", () => {
    expect(schemaText(fixture.record.migrations)).toBe(readFileSync(fixture.file("schema.sql"), "utf8"));
  });

  testOpening(fixture, { from: "database", deployment: sharedDeployment });
});
