import type { IdCheck } from '../domain/ids.js';
import type { MpId } from '../domain/statement.js';
import type { AhbSettings } from '../utilmd/ahb/file-check.js';

export interface HubSettings {
  idCheck: IdCheck;
  /** Unset: the one that `ensureOperatorToken` made. */
  operatorToken?: string;
  /** Of one file, packed or unpacked. */
  maxUploadBytes: number;
  /** Unset: the reader's default. */
  maxVorgangBytes?: number;
  /** Unset: UTILMD is not checked against the AHB. */
  ahb?: AhbSettings;
  /** The parties in whose name the hub writes messages. */
  sendFor: readonly MpId[];
  /** Unset: interchanges are collected over HTTP only. */
  outboxDir?: string;
  inboxDir?: string;
}

export const DEFAULT_MAX_UPLOAD_BYTES = 1024 ** 3;
