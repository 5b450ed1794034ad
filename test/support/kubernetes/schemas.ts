const PACKAGES = {
  "gateway.networking.k8s.io": "@kubernetes-models/gateway-api",
  "monitoring.coreos.com": "@kubernetes-models/prometheus-operator",
};

/**
 * Throws unless the object fits the schema of its kind. The validators pass over keys that they do not know, so
 * this watches what they read: a key that was never read is in no schema.
 */
export async function validateStrictly(object) {
  const { apiVersion, kind, metadata } = object;
  const models = await import(
    `${PACKAGES[apiVersion.split("/")[0]] ?? "kubernetes-models"}/${apiVersion}/${kind}`
  );
  const model = new models[kind](object);
  const unread = new Set<string>(pathsIn(object, kind));
  try {
    watched(model, kind, unread).validate();
    if (unread.size > 0) throw new Error(`unknown key ${[...unread][0]}`);
  } catch (cause) {
    throw new Error(`${kind} ${metadata.name}: ${cause.message}`, { cause });
  }
}

const isObject = (value) => typeof value === "object" && value !== null;

function pathsIn(value, path) {
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    `${path}.${key}`,
    ...pathsIn(inner, `${path}.${key}`),
  ]);
}

function watched(value, path, unread) {
  if (!isObject(value)) return value;
  return new Proxy(value, {
    get(target, key) {
      if (typeof key === "symbol") return target[key];
      unread.delete(`${path}.${key}`);
      return watched(target[key], `${path}.${key}`, unread);
    },
  });
}
