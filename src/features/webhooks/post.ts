import type { Message } from './message.js';
import { signedHeaders } from './signature.js';

export interface FailedAttempt {
  /** The reason, for the operator. It quotes nothing that the endpoint has sent. */
  reason: string;
  /** The wait that the endpoint asks for. */
  retryAfterMs?: number;
  /** The endpoint wants no more messages. */
  gone?: boolean;
  /** The status of the endpoint's answer, if it gave one. */
  status?: number;
}

/** Makes one attempt to deliver a message. Undefined if the endpoint has accepted it. */
export function post(
  { url, secrets }: { url: string; secrets: readonly string[] },
  { id, body }: Message,
  timeoutMs: number,
  cancel: AbortSignal,
): Promise<FailedAttempt | undefined> {
  return postJson(url, signedHeaders(id, body, secrets), body, timeoutMs, cancel);
}

export async function postJson(
  url: string,
  headers: Record<string, string>,
  body: string,
  timeoutMs: number,
  cancel: AbortSignal,
): Promise<FailedAttempt | undefined> {
  const attempt = new AbortController();
  const abort = (): void => attempt.abort();
  const timer = setTimeout(abort, timeoutMs);
  cancel.addEventListener('abort', abort);
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'user-agent': 'stammdaten-hub',
        ...headers,
      },
      body,
      // The operator chose where a party's feed goes, and an endpoint may not choose another place.
      redirect: 'manual',
      signal: attempt.signal,
    });
    // The status is the answer, and a body may be endless.
    await response.body?.cancel().catch(() => {});
    return response.ok ? undefined : { ...refusalOf(response), status: response.status };
  } catch (fault) {
    if (attempt.signal.aborted) return { reason: `The endpoint did not answer within ${timeoutMs / 1000} s.` };
    const { code, message } = ((fault as Error).cause ?? fault) as NodeJS.ErrnoException;
    return { reason: `The request failed: ${code ?? message}.` };
  } finally {
    clearTimeout(timer);
    cancel.removeEventListener('abort', abort);
  }
}

function refusalOf({ status, headers }: Response): FailedAttempt {
  const answered = `The endpoint answered ${status}`;
  if (status === 410) return { reason: `${answered}, so the webhook is paused.`, gone: true };
  if (status >= 300 && status < 400) return { reason: `${answered}. Redirects are not followed: set the final URL.` };
  return { reason: `${answered}.`, retryAfterMs: retryAfterOf(headers.get('retry-after') ?? '') };
}

/** The wait in milliseconds that a Retry-After header asks for. The header holds seconds or a date. */
function retryAfterOf(header: string): number | undefined {
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return wait > 0 ? wait : undefined;
}
