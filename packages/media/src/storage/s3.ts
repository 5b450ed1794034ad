import { Readable } from "node:stream";
import { NoSuchKey, S3, S3ServiceException } from "@aws-sdk/client-s3";
import { describeError, type Settings, StartupError, UnavailableError } from "@insula/runtime";
import {
  type ByteRange,
  isObject,
  type ListedObject,
  type ObjectName,
  pathOf,
  type Storage,
} from "./storage.ts";

// The client is pinned to a release that supports Node 20. Its warning about later ones would break the log's format.
process.env["AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED"] ??= "true";

/** The least that S3 takes. One part is all that an upload holds in memory. */
const PART_BYTES = 5 * 1024 * 1024;
const DELETES_AT_ONCE = 16;
/** A download keeps its connection for as long as its client takes. */
const AGENT = { keepAlive: true, maxSockets: 4096 };

type S3Settings = Pick<
  Settings,
  "s3Endpoint" | "s3Region" | "s3Prefix" | "s3AccessKeyId" | "s3SecretAccessKey"
>;

/** Keeps objects in a bucket of S3, or of any server that speaks its API. */
export class S3Storage implements Storage {
  readonly location: string;
  readonly #s3: S3;
  readonly #bucket: string;
  readonly #prefix: string;

  constructor(bucket: string, settings: S3Settings) {
    const { s3Endpoint: endpoint, s3AccessKeyId: accessKeyId, s3SecretAccessKey: secretAccessKey } = settings;
    if ((accessKeyId === undefined) !== (secretAccessKey === undefined))
      throw new StartupError("Set both INSULA_S3_ACCESS_KEY_ID and INSULA_S3_SECRET_ACCESS_KEY, or neither");
    this.#bucket = bucket;
    this.#prefix = settings.s3Prefix?.replace(/\/?$/, "/") ?? "";
    this.location = `s3://${bucket}/${this.#prefix}`;
    this.#s3 = new S3({
      endpoint,
      region: settings.s3Region,
      forcePathStyle: endpoint !== undefined,
      credentials: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined,
      // Many servers other than Amazon's refuse its newer checksums. The signature covers the body anyway.
      requestChecksumCalculation: "WHEN_REQUIRED",
      responseChecksumValidation: "WHEN_REQUIRED",
      requestHandler: {
        connectionTimeout: 5000,
        socketTimeout: 120_000,
        httpAgent: AGENT,
        httpsAgent: AGENT,
      },
    });
  }

  async put(name: ObjectName, content: AsyncIterable<Uint8Array>): Promise<void> {
    const target = this.#targetOf(name);
    const Parts: { PartNumber: number; ETag: string | undefined }[] = [];
    let UploadId: string | undefined;
    try {
      for await (const { Body, isLast } of inParts(content)) {
        if (isLast && UploadId === undefined) {
          await answered(this.#s3.putObject({ ...target, Body }));
          return;
        }
        UploadId ??= (await answered(this.#s3.createMultipartUpload(target))).UploadId;
        const PartNumber = Parts.length + 1;
        const { ETag } = await answered(this.#s3.uploadPart({ ...target, UploadId, PartNumber, Body }));
        Parts.push({ PartNumber, ETag });
      }
      await answered(this.#s3.completeMultipartUpload({ ...target, UploadId, MultipartUpload: { Parts } }));
    } catch (error) {
      // The first failure is the one to tell of.
      if (UploadId !== undefined)
        await Promise.allSettled([this.#s3.abortMultipartUpload({ ...target, UploadId })]);
      throw error;
    }
  }

  async get(name: ObjectName, range?: ByteRange): Promise<Readable | undefined> {
    const Range = range && `bytes=${range.start}-${range.end}`;
    const reply = await answered(
      this.#s3.getObject({ ...this.#targetOf(name), Range }).catch((error: unknown) => {
        if (error instanceof NoSuchKey) return undefined;
        throw error;
      }),
    );
    return reply?.Body instanceof Readable ? reply.Body : undefined;
  }

  async delete(name: ObjectName): Promise<void> {
    await answered(this.#s3.deleteObject(this.#targetOf(name)));
  }

  async abandon(name: ObjectName): Promise<void> {
    await this.delete(name);
    await this.#abortUploads(this.#targetOf(name).Key);
  }

  async *list(tenantId: number): AsyncGenerator<ListedObject> {
    const Prefix = `${this.#prefix}${tenantId}/`;
    let ContinuationToken: string | undefined;
    do {
      const page = await answered(
        this.#s3.listObjectsV2({ Bucket: this.#bucket, Prefix, ContinuationToken }),
      );
      for (const { Key = "", Size = 0 } of page.Contents ?? []) {
        const object = Key.slice(Prefix.length).replace("/", "");
        if (isObject(object)) yield { tenantId, object, size: Size };
      }
      // Some servers give an empty token on the last page.
      ContinuationToken = page.NextContinuationToken || undefined;
    } while (ContinuationToken !== undefined);
  }

  async deleteTenant(tenantId: number): Promise<void> {
    await this.#abortUploads(`${this.#prefix}${tenantId}/`);
    const names = this.list(tenantId);
    const deleteRest = async (): Promise<void> => {
      for await (const name of names) await this.delete(name);
    };
    await Promise.all(Array.from({ length: DELETES_AT_ONCE }, deleteRest));
  }

  /** The parts of an unfinished upload are in no list of objects, and are kept, and paid for, until it is aborted. */
  async #abortUploads(Prefix: string): Promise<void> {
    const Bucket = this.#bucket;
    let marker = {};
    for (;;) {
      // A key that may not list uploads, or a server that cannot, leaves them to the bucket's lifecycle rule.
      const page = await unlessStatus(
        [403, 405, 501],
        this.#s3.listMultipartUploads({ Bucket, Prefix, ...marker }),
      );
      for (const { Key, UploadId } of page?.Uploads ?? [])
        await unlessStatus([403, 404], this.#s3.abortMultipartUpload({ Bucket, Key, UploadId }));
      if (page?.IsTruncated !== true) return;
      marker = { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker };
    }
  }

  #targetOf(name: ObjectName): { Bucket: string; Key: string } {
    return { Bucket: this.#bucket, Key: this.#prefix + pathOf(name) };
  }
}

/** Each part is valid only until the next is asked for. */
async function* inParts(
  content: AsyncIterable<Uint8Array>,
): AsyncGenerator<{ Body: Buffer; isLast: boolean }> {
  const part = Buffer.allocUnsafeSlow(PART_BYTES);
  let filled = 0;
  for await (const chunk of content) {
    for (let rest = chunk; rest.length > 0;) {
      if (filled === PART_BYTES) {
        yield { Body: part, isLast: false };
        filled = 0;
      }
      const taken = rest.subarray(0, PART_BYTES - filled);
      part.set(taken, filled);
      filled += taken.length;
      rest = rest.subarray(taken.length);
    }
  }
  yield { Body: part.subarray(0, filled), isLast: true };
}

function unlessStatus<T>(statuses: readonly number[], request: Promise<T>): Promise<T | undefined> {
  return answered(
    request.catch((error: unknown) => {
      if (error instanceof S3ServiceException && statuses.includes(error.$metadata.httpStatusCode ?? 0))
        return undefined;
      throw error;
    }),
  );
}

function answered<T>(request: Promise<T>): Promise<T> {
  return request.catch((error: unknown) => {
    const code = error instanceof Error && error.name !== "Error" ? `${error.name}: ` : "";
    throw new UnavailableError(`S3 failed: ${code}${describeError(error)}`);
  });
}
