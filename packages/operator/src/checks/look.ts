import { unlessRefused } from "@insula/federation";
import { type Egress, EgressError, type OutboundRequest } from "@insula/http";
import { isJsonObject, type JsonObject, parseJson } from "@insula/protocol";

export interface Sight {
  /** 0 if there was no answer. */
  readonly status: number;
  /** Empty unless the body is a JSON object. */
  readonly json: JsonObject;
  readonly allowsBrowsers: boolean;
  /** What happened, as a sentence. */
  readonly summary: string;
}

/** A GET whose failure is a result like any other. */
export async function look(egress: Egress, request: OutboundRequest & { url: string }): Promise<Sight> {
  try {
    const { status, headers, body } = await egress.request(request);
    const json = unlessRefused(() => parseJson(body));
    return {
      status,
      json: isJsonObject(json) ? json : {},
      allowsBrowsers: headers["access-control-allow-origin"] === "*",
      summary: `${request.url} answered ${status}${isJsonObject(json) ? "" : ", and not with JSON"}`,
    };
  } catch (error) {
    if (!(error instanceof EgressError)) throw error;
    return { status: 0, json: {}, allowsBrowsers: false, summary: error.message };
  }
}
