import { hash, randomBytes } from 'node:crypto';

/** The prefix lets secret scanners and people tell that this is a token of the hub. */
export function newSecret(): string {
  return `sdh_${randomBytes(32).toString('base64url')}`;
}

/** A secret of 256 random bits needs neither salt nor a slow hash. */
export function hashSecret(secret: string): string {
  return hash('sha256', secret);
}
