import { named, ofKind, selects } from "./helm.ts";

/** Each rule of the Ingresses and HTTPRoutes, as `{ host, prefix, exact, service, port }`. */
function rulesOf(objects) {
  const ingresses = ofKind(objects, "Ingress").flatMap(({ spec }) =>
    spec.rules.flatMap(({ host, http }) =>
      http.paths.map(({ path, pathType, backend: { service } }) => {
        expect(["Prefix", "ImplementationSpecific"]).toContain(pathType);
        // The least that a controller makes of the second type.
        return {
          host,
          prefix: path,
          exact: pathType !== "Prefix",
          service: service.name,
          port: service.port.name,
        };
      }),
    ),
  );
  const routes = ofKind(objects, "HTTPRoute").flatMap(({ spec }) =>
    spec.rules.flatMap(({ matches, backendRefs: [{ name, port }] }) =>
      matches.flatMap(({ path }) => {
        expect(path.type).toBe("PathPrefix");
        return (spec.hostnames ?? [undefined]).map((host) => ({
          host,
          prefix: path.value,
          service: name,
          port,
        }));
      }),
    ),
  );
  return [...ingresses, ...routes].toSorted(
    (a, b) => Number(!a.host) - Number(!b.host) || b.prefix.length - a.prefix.length,
  );
}

/**
 * Routes as a controller must: by host (a rule with none comes last), then by the longest prefix of whole path segments, then through the
 * Service to its Deployment. The returned function gives `{ deployment, port }`, or undefined.
 */
export function routerFor(objects) {
  const rules = rulesOf(objects);
  return (host, path) => {
    const rule = rules.find(
      (each) =>
        [host, host.replace(/^[^.]+/, "*"), undefined].includes(each.host) &&
        (each.exact ? path === each.prefix : `${path}/`.startsWith(each.prefix.replace(/\/?$/, "/"))),
    );
    if (!rule) return undefined;
    const { selector, ports } = named(objects, "Service", rule.service).spec;
    const { targetPort } = ports.find(({ name, port }) => [name, port].includes(rule.port));
    const [deployment, ...others] = ofKind(objects, "Deployment").filter(({ spec }) =>
      selects(selector, spec.template.metadata.labels),
    );
    expect(others).toEqual([]);
    return { deployment, port: portOf(deployment.spec.template.spec.containers[0], targetPort) };
  };
}

export function portOf(container, name) {
  return container.ports.find((port) => port.name === name).containerPort;
}
