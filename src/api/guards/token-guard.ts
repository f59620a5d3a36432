import { cached } from '../../domain/groups.js';
import { readingAs, type Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { shareOf } from '../../hub/pace.js';
import { authenticate } from '../../hub/tokens/authenticate.js';
import type { Limits } from '../limits.js';
import { TokenQuota } from './token-quota.js';

/** A caller's token and chosen Marktpartner, unchecked, as a header or a connection parameter gives them. */
export interface Credentials {
  authorization: unknown;
  marktpartner: unknown;
}

/** Tells who calls, and keeps each token within its share of this process. */
export class TokenGuard {
  private readonly quotas = new Map<string, TokenQuota>();
  private readonly workingMemory = { bytes: 0 };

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
    this.quotaOf(caller).countRequest();
  }

  quotaOf({ tokenId }: Caller): TokenQuota {
    return cached(
      this.quotas,
      tokenId,
      () => new TokenQuota(this.limits, shareOf(this.hub, tokenId), this.workingMemory),
    );
  }
}
