import type { Readable } from "node:stream";
import { randomBytes } from "@insula/runtime";

/** Where the bytes of media live. All replicas must reach the same storage. */
export interface Storage {
  /** For an operator to read: the folder, or the bucket. */
  readonly location: string;
  /** The object appears whole and durable, or not at all. A failure of `content` is rethrown. */
  put(name: ObjectName, content: AsyncIterable<Uint8Array>): Promise<void>;
  /** Undefined if there is no such object. The caller must read the stream to its end, or destroy it. */
  get(name: ObjectName, range?: ByteRange): Promise<Readable | undefined>;
  /** The object need not exist. */
  delete(name: ObjectName): Promise<void>;
  /** As `delete`, and removes what a `put` left when its process was killed. */
  abandon(name: ObjectName): Promise<void>;
  list(tenantId: number): AsyncIterable<ListedObject>;
  deleteTenant(tenantId: number): Promise<void>;
}

export interface ObjectName {
  readonly tenantId: number;
  /** 32 hexadecimal digits. It has no tie to the media id, so nothing that a request holds can become a path. */
  readonly object: string;
}

export interface ListedObject extends ObjectName {
  readonly size: number;
}

/** Both ends are included, and lie inside the object. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export function newObjectName(tenant: { readonly id: number }): ObjectName {
  return { tenantId: tenant.id, object: randomBytes(16).toString("hex") };
}

export function isObject(text: string): boolean {
  return /^[\da-f]{32}$/.test(text);
}

/** The same in a folder and in a bucket, so that copying one to the other is all that a move takes. */
export function pathOf({ tenantId, object }: ObjectName): string {
  // An imported archive supplies names too.
  if (!isObject(object)) throw new Error(`${JSON.stringify(object)} is not the name of a media object`);
  return `${tenantId}/${object.slice(0, 2)}/${object.slice(2)}`;
}
