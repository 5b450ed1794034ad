// https://spec.matrix.org/v1.19/appendices/#unpadded-base64

const BASE64 = /^([\w+/-]*)(={0,2})$/;

function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function encodeBase64(bytes: Uint8Array): string {
  return bufferOf(bytes)
    .toString("base64")
    .slice(0, Math.ceil((bytes.length * 4) / 3));
}

export function encodeBase64Url(bytes: Uint8Array): string {
  return bufferOf(bytes).toString("base64url");
}

/** Reads either alphabet, padded or not. `Buffer.from` alone would skip whatever it does not understand. */
export function decodeBase64(text: string): Uint8Array | undefined {
  const [, digits, padding] = BASE64.exec(text) ?? [];
  if (digits === undefined || digits.length % 4 === 1) return undefined;
  if (padding !== "" && text.length % 4 !== 0) return undefined;
  return Buffer.from(digits, "base64");
}
