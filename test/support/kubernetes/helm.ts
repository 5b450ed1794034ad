import { parseAllDocuments } from "yaml";
import { ROOT, run } from "../command.ts";

export const TRIAL = ["--set", "serverName=example.org"];
export const PRODUCTION = ["--values", "k8s/production.yaml"];

/** Runs Helm 4, from the PATH, in the repository's root. It knows of no cluster unless `args` name one. */
export function helm(args, input) {
  return run(["helm", ...args], {
    cwd: ROOT,
    input,
    env: { KUBECONFIG: "/dev/null", KUBECACHEDIR: `${ROOT}test/node_modules/.cache/kube` },
  });
}

/** The objects of the release "insula". `values` go over those that `args` give. */
export async function render(args, values = {}) {
  const text = await helm(
    ["template", "insula", "k8s/insula", ...args, "--values", "-"],
    JSON.stringify(values),
  );
  // Kubernetes reads YAML 1.1, where `off` is not text.
  return parseAllDocuments(text, { version: "1.1" }).flatMap((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS() ?? [];
  });
}

export function ofKind(objects, ...kinds) {
  return objects.filter(({ kind }) => kinds.includes(kind));
}

export function named(objects, kind, name) {
  const found = ofKind(objects, kind).find(({ metadata }) => metadata.name === name);
  if (!found) throw new Error(`There is no ${kind} named ${name}`);
  return found;
}

export function selects(selector, labels) {
  return Object.entries(selector).every(([name, value]) => labels[name] === value);
}
