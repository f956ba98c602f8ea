import createClient from "openapi-fetch";
import type { paths } from "./schema";
import type { Access, Schemas } from "./types";

const TIMEOUT_MS = 60_000;

export class ApiError extends Error {
  /** `status` is 0 when no answer came. */
  constructor(
    message: string,
    readonly status: number,
    /** Why a file was not read. */
    readonly findings?: Schemas["Finding"][],
  ) {
    super(message);
  }

  get worthRetrying() {
    return this.status === 0 || this.status === 429 || this.status >= 502;
  }
}

export async function send(request: Request, signal?: AbortSignal): Promise<Response> {
  let response: Response;
  try {
    response = await fetch(request, { signal });
  } catch {
    throw new ApiError("The server cannot be reached. Check your connection.", 0);
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const message = problem.detail ?? `The server answered ${response.status}.`;
  throw new ApiError(message, response.status, problem.findings);
}

export function api(token: string, timeoutMs = TIMEOUT_MS) {
  return createClient<paths>({
    headers: { Authorization: `Bearer ${token}` },
    fetch: (request) => send(request, AbortSignal.timeout(timeoutMs)),
  });
}

/** The body of a reply. A refusal has been thrown before this point. */
export async function reply<T>(call: Promise<{ data?: T }>): Promise<T> {
  return (await call).data as T;
}

export const about = ({ id }: Access) => ({ params: { path: { auction_id: id } } });

export const aboutRound = ({ id }: Access, number: number) => ({
  params: { path: { auction_id: id, number } },
});

/** Request options that send a file, or pasted text, as the raw body. */
export const rawBody = (file: Blob) => ({
  body: "",
  bodySerializer: () => file,
  headers: { "Content-Type": "application/octet-stream" },
});

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : `${error}`);
