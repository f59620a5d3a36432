import { readingAs, type Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { authenticate } from '../../hub/tokens/authenticate.js';
import type { Limits } from '../limits.js';

/** A caller's token and chosen Marktpartner, unchecked, as a header or a connection parameter gives them. */
export interface Credentials {
  authorization: unknown;
  marktpartner: unknown;
}

interface Usage {
  /** The requests that the token may make at once, as of `refilledAt`. */
  allowance: number;
  refilledAt: number;
  /** The operations that are open on the token's sockets. */
  open: number;
}

/** Tells who calls, and keeps each token within its share of this process. */
export class TokenGuard {
  private readonly usages = new Map<string, Usage>();

  constructor(
    private readonly hub: Hub,
    private readonly limits: Limits,
  ) {}

  async identify({ authorization, marktpartner }: Credentials): Promise<Caller> {
    const secret = typeof authorization === 'string' ? /^bearer +(\S+) *$/i.exec(authorization)?.[1] : undefined;
    const caller = await authenticate(this.hub, secret);
    if (marktpartner === undefined || marktpartner === null) return caller;
    // An empty Marktpartner is refused too: it must never fall back to the operator's view.
    return readingAs(caller, typeof marktpartner === 'object' ? '' : String(marktpartner));
  }

  countRequest(caller: Caller): void {
    const rate = this.limits.maxRequestsPerSecond;
    const usage = this.usageOf(caller);
    const now = performance.now();
    usage.allowance = Math.min(rate, usage.allowance + ((now - usage.refilledAt) / 1000) * rate);
    usage.refilledAt = now;
    if (usage.allowance < 1) {
      throw new HubError('RATE_LIMITED', `This token may make ${rate} requests a second. Wait a second and try again.`);
    }
    usage.allowance--;
  }

  /** Counts an operation on a socket until the returned function is called. */
  open(caller: Caller): () => void {
    const usage = this.usageOf(caller);
    if (usage.open >= this.limits.maxSubscriptions) {
      const message = `This token has its limit of ${this.limits.maxSubscriptions} subscriptions open. End one, or follow several objects with one.`;
      throw new HubError('TOO_MANY_SUBSCRIPTIONS', message);
    }
    usage.open++;
    return () => void usage.open--;
  }

  private usageOf({ tokenId }: Caller): Usage {
    let usage = this.usages.get(tokenId);
    if (!usage) {
      usage = { allowance: this.limits.maxRequestsPerSecond, refilledAt: performance.now(), open: 0 };
      this.usages.set(tokenId, usage);
    }
    return usage;
  }
}
