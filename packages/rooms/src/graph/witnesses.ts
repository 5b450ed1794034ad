import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

const CITERS_AT_ONCE = 16;

interface Node {
  readonly citers: number[];
  readonly cites: number[];
  /** The last citer read, or undefined once all have been. */
  cursor: number | undefined;
  witnessed: boolean;
}

/**
 * Finds agreed events that rest on the candidates, until each candidate has one or is known to have none. Only the
 * latter belong to the auth difference. Walking forwards from the few candidates, and stopping at the first
 * witness, spares reading the auth chain of a whole large state.
 */
export async function findWitnesses(
  tenant: Tenant,
  candidates: readonly number[],
  agreedAmong: (nids: number[]) => Promise<number[]>,
): Promise<number[]> {
  const nodes = new Map<number, Node>();
  const witnesses: number[] = [];
  let unexamined: number[] = [];

  function nodeOf(nid: number): Node {
    let node = nodes.get(nid);
    if (node === undefined) {
      nodes.set(nid, (node = { citers: [], cites: [], cursor: 0, witnessed: false }));
      unexamined.push(nid);
    }
    return node;
  }

  function markWitnessed(nid: number): void {
    const reached = new Set([nid]);
    for (const each of reached) {
      const node = nodeOf(each);
      if (!node.witnessed) for (const cited of node.cites) reached.add(cited);
      node.witnessed = true;
    }
  }

  for (const nid of candidates) nodeOf(nid);
  for (let pageSize = CITERS_AT_ONCE; ; pageSize = Math.min(2 * pageSize, 1024)) {
    for (const nid of await agreedAmong(unexamined)) {
      witnesses.push(nid);
      markWitnessed(nid);
    }
    unexamined = [];

    const undecided = new Set(candidates.filter((nid) => !nodeOf(nid).witnessed));
    for (const nid of undecided) for (const citer of nodeOf(nid).citers) undecided.add(citer);
    const open = [...undecided].filter((nid) => nodeOf(nid).cursor !== undefined);
    if (open.length === 0) return witnesses;

    const cursors = open.map((nid) => nodeOf(nid).cursor);
    for (const { nid, citers } of await nextCiters(tenant, open, cursors, pageSize)) {
      const node = nodeOf(nid);
      node.cursor = citers.length < pageSize ? undefined : citers.at(-1);
      for (const citer of citers) {
        node.citers.push(citer);
        nodeOf(citer).cites.push(nid);
        if (nodeOf(citer).witnessed) markWitnessed(nid);
      }
    }
  }
}

function nextCiters(
  tenant: Tenant,
  nids: readonly number[],
  cursors: readonly (number | undefined)[],
  limit: number,
): Promise<{ nid: number; citers: number[] }[]> {
  return tenant.db.rows(sql`
    SELECT nid, ARRAY(
      SELECT event_nid FROM auth_edges WHERE tenant_id = $tenant AND auth_nid = nid AND event_nid > after
      ORDER BY event_nid LIMIT ${limit}
    ) AS citers
    FROM unnest(${nids}::bigint[], ${cursors}::bigint[]) AS open (nid, after)`);
}
