/**
 * Each message type that the hub reads and writes: the UN directory that its UNH names, and the BDEW's versions of it, oldest
 * first, each with the day on which it came into force. The hub knows no traffic before the oldest version of UTILMD.
 */
export const MESSAGE_TYPES = {
  UTILMD: { directory: '11A', inForceFrom: { 'S2.1': '2025-06-06', 'S2.2': '2026-10-01' } },
  IFTSTA: { directory: '18A', inForceFrom: { '2.0f': '2025-06-06', '2.0g': '2025-10-01', '2.1': '2026-10-01' } },
  APERAK: { directory: '07B', inForceFrom: { '2.1i': '2025-06-06', '2.2': '2026-10-01' } },
  CONTRL: { directory: '3', inForceFrom: { '2.0b': '2025-06-06' } },
} as const;

export type MessageTypeName = keyof typeof MESSAGE_TYPES;
export type VersionOf<T extends MessageTypeName> = T extends unknown
  ? keyof (typeof MESSAGE_TYPES)[T]['inForceFrom'] & string
  : never;

/** A version of UTILMD Strom. */
export type FormatVersion = VersionOf<'UTILMD'>;
export const FORMAT_VERSIONS = Object.keys(MESSAGE_TYPES.UTILMD.inForceFrom) as readonly FormatVersion[];

/** A version of UTILMD and all later ones. */
export function since(version: FormatVersion): readonly FormatVersion[] {
  return FORMAT_VERSIONS.slice(FORMAT_VERSIONS.indexOf(version));
}

/** The versions of UTILMD that are older than the given one. */
export function before(version: FormatVersion): readonly FormatVersion[] {
  return FORMAT_VERSIONS.slice(0, FORMAT_VERSIONS.indexOf(version));
}
