import { randomUUID } from 'node:crypto';

/**
 * Each attempt of a call needs a transactionId of its own, and a partner may refer to any of them. So they differ only in
 * their last four digits, which count the attempts before.
 */
export function transactionOf(call: string, earlierAttempts: number): string {
  return call.slice(0, -4) + earlierAttempts.toString(16).padStart(4, '0');
}

export const callOf = (transactionId: string): string => transactionOf(transactionId, 0);

export const newCall = (): string => callOf(randomUUID());
