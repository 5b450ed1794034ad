import { readFileSync } from "node:fs";
import { z } from "zod";

const operations = process.env.MATRIX_SPEC ? JSON.parse(readFileSync(process.env.MATRIX_SPEC, "utf8")) : [];

/** Like every made-up text here, it is not a server name. */
const TEXT = "a_b";

const shapeOf = (path) => path.trim().replaceAll(/{\w+}|[:*]\w+/g, "*");
const schemaOf = (type) => type && z.toJSONSchema(type, { io: "input", unrepresentable: "any" });
export const fieldsOf = (type) => Object.keys(schemaOf(type)?.properties ?? {});

/**
 * Three requests: with only what the route needs, with the usual fields, and with all that it or the spec knows of.
 * `known` gives real values, by the name of a field or by the spec's format.
 */
export function sampleRequests(route, known) {
  const operation = operations.find(
    ({ method, path }) => method === route.method && shapeOf(path) === shapeOf(route.path),
  );
  const inQuery = operation?.parameters.filter((parameter) => parameter.in === "query") ?? [];
  const specQuery = {
    properties: Object.fromEntries(inQuery.map(({ name, schema }) => [name, schema])),
    required: inQuery.filter(({ required }) => required).map(({ name }) => name),
  };
  const names = Array.from(route.path.matchAll(/[:*](\w+)/g), ([, name]) => name);
  const params = schemaOf(route.params)?.properties;
  const [query, body] = [schemaOf(route.query), schemaOf(route.body)];
  const takesBody = route.body || operation?.request || route.method === "POST";
  return [() => false, (key) => !known.awkward.includes(key), () => true].map((wanted) => {
    const make = (schema, name?) => sample(schema, name, { known, wanted });
    return {
      params: Object.fromEntries(
        names.map((name) => [name, make({ type: "string", ...params?.[name] }, name)]),
      ),
      query: { ...make(query), ...make(specQuery), ...known.query },
      body:
        known.wholeBody ??
        (takesBody ? { ...make(body), ...make(operation?.request), ...known.body } : undefined),
    };
  });
}

function sample(schema, name, options) {
  if (!schema) return undefined;
  const { known, wanted } = options;
  if (name === "auth") return known.auth;
  const choices = schema.oneOf ?? schema.anyOf;
  if (choices) return sample({ ...schema, oneOf: undefined, anyOf: undefined, ...choices[0] }, name, options);
  if (schema.enum || "const" in schema) return schema.enum?.[0] ?? schema.const;
  const type = [schema.type].flat()[0];
  if (schema.prefixItems) return schema.prefixItems.map((item) => sample(item, name, options));
  if (type === "array") return [sample(schema.items ?? { type: "string" }, name, options)];
  if (type === "boolean") return true;
  if (type === "integer" || type === "number") return 1;
  if (type === "string") return known[name] ?? known[schema.format] ?? TEXT;

  const fields = Object.entries(schema.properties ?? {})
    .filter(([key]) => wanted(key) || schema.required?.includes(key))
    .map(([key, field]) => [key, sample(field, key, options)]);
  const entry = Object.values(schema.patternProperties ?? {})[0] ?? schema.additionalProperties;
  const entries =
    typeof entry === "object" ? [[known.keyOf[name] ?? TEXT, sample(entry, `${name}.*`, options)]] : [];
  const inherited = (schema.allOf ?? []).flatMap((part) => Object.entries(sample(part, name, options)));
  return Object.fromEntries([...inherited, ...fields, ...entries]);
}
