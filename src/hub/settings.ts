import { DEFAULT_MAX_BUENDEL_OBJECTS } from '../domain/buendel/size-limit.js';
import type { MpId } from '../domain/statement.js';
import type { AhbSettings } from '../formats/utilmd/read/ahb-check.js';
import type { ReaderSettings } from '../formats/utilmd/read/read-file.js';
import type { ConversionProgress } from './conversion.js';
import type { FileLimits } from './file-limits.js';

/** A feature adds its own settings to this interface. */
export interface HubSettings extends ReaderSettings, FileLimits, JournalLimits {
  /** The operator's secret. Unset: the token that `ensureOperatorToken` made. */
  operatorToken?: string;
  /** The AHB tables that UTILMD is checked against. Unset: no such check. */
  ahb?: AhbSettings;
  /** The identity provider. Unset: no single sign-on. */
  oidc?: OidcSettings;
  /** With `accept` the hub is a test system: it takes interchanges that are marked as a test, and marks its own. */
  testInterchanges: 'reject' | 'accept';
  /** HUB_SEND_FOR. `sendersOf` gives the parties that the hub sends for now. */
  sendFor: readonly MpId[];
  /** The directory that interchanges are written to. Unset: they are collected over HTTP only. */
  outboxDir?: string;
  inboxDir?: string;
  /** Hears about once a second how far the conversion of an earlier release's data has come. */
  onConversion?: (progress: ConversionProgress) => void;
}

/** The limits on what a party may add to the journal, and on how long a writer may keep the others out. */
export interface JournalLimits {
  /** The objects that are ever connected by bundles and references. */
  maxBuendelObjects: number;
  /** The held or waiting Vorgänge of one sender about one object, and apart from them a stranger's recorded ones. */
  maxHeldPerObject: number;
  /** The rejected Vorgänge that one token may add on a day. An operator's token may add as many for each sender. */
  maxRejectedPerDay: number;
  maxRejectedPerDayBytes: number;
  /** The most objects of a mass change that is stored in one transaction, and how long that may hold the lock. */
  maxAtomicObjects: number;
  maxAtomicSeconds: number;
  /** How long a process may hold the writers' lock without a statement, before PostgreSQL takes it away. */
  maxLockIdleSeconds: number;
}

export const DEFAULT_JOURNAL_LIMITS: JournalLimits = {
  maxBuendelObjects: DEFAULT_MAX_BUENDEL_OBJECTS,
  maxHeldPerObject: 10_000,
  maxRejectedPerDay: 20_000,
  maxRejectedPerDayBytes: 32 * 1024 ** 2,
  maxAtomicObjects: 10_000,
  maxAtomicSeconds: 120,
  maxLockIdleSeconds: 60,
};

export function isTestSystem({ testInterchanges }: HubSettings): boolean {
  return testInterchanges === 'accept';
}

export const DEFAULT_MAX_UPLOAD_BYTES = 1024 ** 3;

export interface OidcSettings {
  issuer: string;
  audience: string;
  /** The address of the provider's keys. Unset: the one that the issuer's discovery document names. */
  jwksUrl?: string;
  mpIdClaim: string;
  roleClaim: string;
  /** The role that makes a JWT's holder the operator. Unset: none does. */
  operatorRole?: string;
  readOnlyRole?: string;
  /** The claim that lists a JWT's scopes. Unset: none does. */
  scopeClaim?: string;
  /** The console's public client at the provider. Unset: the console only takes a pasted token. */
  client?: {
    id: string;
    /** The OAuth scopes that the console asks for, as words. */
    scope: string;
    /** The token endpoint, which the browser may then call. Unset: it is on the issuer's host. */
    tokenUrl?: string;
  };
}

/** A provider's address must be HTTPS or on this machine: whoever can change its keys on their way can sign in as anyone. */
export function isSafeAddress(address: string): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, hostname } = new URL(address);
  return protocol === 'https:' || (protocol === 'http:' && ['127.0.0.1', '[::1]', 'localhost'].includes(hostname));
}
