import { getHeapStatistics } from 'node:v8';

/** What uploads and exports may take of one process. Each limit is the setting HUB_ and its name in capitals. */
export interface FileLimits {
  /** The uploads that one token may have running or waiting for their turn. */
  maxUploads: number;
  /** The exports and MaBiS lists that one token may have running. */
  maxExports: number;
  /** The uploads and exports of all tokens together. */
  maxTransfers: number;
  /** The large files that the process reads at once. The others wait. */
  maxLargeFiles: number;
  /** How long a client may neither send its body nor read its answer. */
  maxStallSeconds: number;
  /** The size of a MaBiS table from a read-only token, packed or unpacked. */
  maxReadOnlyTableBytes: number;
  /** The estimated size of what the hub keeps of one file on its heap. */
  maxFileMemoryBytes: number;
}

export const DEFAULT_FILE_LIMITS: Readonly<FileLimits> = {
  maxUploads: 64,
  maxExports: 16,
  maxTransfers: 256,
  maxLargeFiles: 3,
  maxStallSeconds: 60,
  maxReadOnlyTableBytes: 32 * 1024 ** 2,
  maxFileMemoryBytes: Math.floor(getHeapStatistics().heap_size_limit / 8),
};

/** The end of a refusal for `maxFileMemoryBytes`. */
export function beyondFileMemory(maxBytes: number): string {
  return `more memory than the limit of ${maxBytes} bytes for one file (HUB_MAX_FILE_MEMORY_BYTES)`;
}
