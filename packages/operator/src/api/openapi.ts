// https://spec.openapis.org/oas/v3.1.0
import { z } from "zod";
import type { Operation } from "./operation.ts";
import { OPERATIONS } from "./operations.ts";

const JSON_TYPE = "application/json";

const Refusal = z.object({ errcode: z.string(), error: z.string().describe("For a person to read") });

export function describeApi(prefix: string): object {
  const paths: Record<string, object> = {};
  const schemas: Record<string, unknown> = {};

  /** A schema that refers to itself must be reachable from the document's root. */
  function describe(name: string, schema: z.ZodType, io: "input" | "output"): object {
    const { $schema, ...described } = z.toJSONSchema(schema, { io, unrepresentable: "any" });
    const place = `#/components/schemas/${name}`;
    schemas[name] = JSON.parse(JSON.stringify(described).replaceAll('"$ref":"#', `"$ref":"${place}`));
    return { [JSON_TYPE]: { schema: { $ref: place } } };
  }

  const refusal = { description: "A refusal", content: describe("Refusal", Refusal, "output") };
  for (const [operationId, operation] of Object.entries(OPERATIONS)) {
    const {
      method,
      summary,
      describedBody: body = operation.body,
      consumes,
      reply,
      produces,
      also = {},
    } = operation;
    const taken = consumes ? { [consumes]: {} } : body && describe(`${operationId}Body`, body, "input");
    const given = produces ? { [produces]: {} } : reply && describe(`${operationId}Reply`, reply, "output");
    const successes = Object.entries({ 200: "Done", ...also }).map(
      ([status, description]) => [status, { description, content: given }] as const,
    );
    const path = operation.path.replaceAll(/:(\w+)/g, "{$1}");
    paths[path] = {
      ...paths[path],
      [method.toLowerCase()]: {
        operationId,
        summary,
        parameters: parametersOf(operation),
        requestBody: taken && { content: taken },
        responses: { ...Object.fromEntries(successes), default: refusal },
      },
    };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Insula operator API", version: "1" },
    servers: [{ url: prefix }],
    security: [{ operatorToken: [] }],
    paths,
    components: { schemas, securitySchemes: { operatorToken: { type: "http", scheme: "bearer" } } },
  };
}

function parametersOf({ params, query }: Operation): object[] {
  return Object.entries({ path: params, query }).flatMap(([place, object]) => {
    const { properties = {}, required = [] } = object ? z.toJSONSchema(object, { io: "input" }) : {};
    return Object.entries(properties).map(([name, schema]) => ({
      name,
      in: place,
      required: required.includes(name),
      schema,
    }));
  });
}
