import { validate } from "@insula/http";
import * as operations from "@insula/operator";
import { readOperatorText } from "@insula/runtime";
import { bytesOf, table } from "../tables.ts";
import { type Invocation, operate } from "./operate.ts";

export function list(invocation: Invocation): Promise<void> {
  return operate(
    invocation,
    (operator) => operations.listDatabases.run(operator, {}),
    ({ databases }) =>
      table(databases, {
        name: (database) => database.name,
        location: (database) => database.location,
        tenants: (database) => database.tenants,
        size: ({ bytes }) => (bytes === null ? "no answer" : bytesOf(bytes)),
      }),
  );
}

export async function add(invocation: Invocation): Promise<void> {
  const [name, given = ""] = invocation.args;
  const params = validate(operations.DatabaseParams, { name }, "path");
  const url = given === "-" ? (await readOperatorText("-")).trim() : given;
  const body = validate(operations.DatabaseUrl, { url }, "body");
  await operate(
    invocation,
    (operator) => operations.putDatabase.run(operator, { params, body }),
    () => `Tenants can now be placed on ${name}`,
  );
}

export function remove(invocation: Invocation): Promise<void> {
  const [name = ""] = invocation.args;
  return operate(
    invocation,
    (operator) => operations.deleteDatabase.run(operator, { params: { name } }),
    () => `${name} is no longer used`,
  );
}
