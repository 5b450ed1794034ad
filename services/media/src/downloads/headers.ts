import { boundedString } from "@insula/protocol";

/** 255 characters of any script. */
export const FileName = boundedString(1024);

export const UNKNOWN_TYPE = "application/octet-stream";

export function isContentType(text: string): boolean {
  return /^[\t -~]{1,255}$/.test(text);
}

/** https://spec.matrix.org/v1.19/client-server-api/#serving-inline-content */
const INLINE_TYPES = new Set(
  Object.entries({
    text: ["css", "plain", "csv"],
    application: ["json", "ld+json"],
    image: ["jpeg", "gif", "png", "apng", "webp", "avif"],
    video: ["mp4", "webm", "ogg", "quicktime"],
    audio: ["mp4", "webm", "aac", "mpeg", "ogg", "wave", "wav", "x-wav", "x-pn-wav", "flac", "x-flac"],
  }).flatMap(([type, subtypes]) => subtypes.map((subtype) => `${type}/${subtype}`)),
);

const SANDBOX =
  "sandbox; default-src 'none'; script-src 'none'; plugin-types application/pdf; " +
  "style-src 'unsafe-inline'; media-src 'self'; object-src 'self';";

export const SAFETY_HEADERS = {
  "content-security-policy": SANDBOX,
  "cross-origin-resource-policy": "cross-origin",
  "x-content-type-options": "nosniff",
  // A shared cache would hand the file to someone with no token, and keep it through a quarantine.
  "cache-control": "private, max-age=86400, immutable",
} as const;

export function contentDisposition(contentType: string, fileName: string | null): string {
  const disposition = isSafeInline(contentType) ? "inline" : "attachment";
  return fileName === null ? disposition : `${disposition}; ${fileNameParameter(fileName)}`;
}

function isSafeInline(contentType: string): boolean {
  // Given a list of types, a browser takes the last.
  if (contentType.includes(",")) return false;
  const [essence = ""] = contentType.split(";");
  return INLINE_TYPES.has(essence.trim().toLowerCase());
}

/** https://www.rfc-editor.org/rfc/rfc6266#section-4.3 */
function fileNameParameter(name: string): string {
  if (/^[\w .-]+$/.test(name)) return `filename="${name}"`;
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `filename*=utf-8''${escaped}`;
}
