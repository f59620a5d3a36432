import type { IdCheck } from '../domain/ids.js';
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
}

export const DEFAULT_MAX_UPLOAD_BYTES = 1024 ** 3;
