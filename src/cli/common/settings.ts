import { resolve } from 'node:path';
import { z } from 'zod';
import { DEFAULT_LIMITS, type Limits } from '../../api/limits.js';
import { DEFAULT_MAX_SEGMENT_LENGTH } from '../../edifact/splitter.js';
import { ANSWER_KINDS, DEFAULT_CLEARING, type ClearingSettings } from '../../features/clearing/settings.js';
import { readTrees, type EbdTrees } from '../../features/ebd/trees/trees.js';
import { DEFAULT_MAX_IDENTS_PER_HOUR } from '../../features/malo-ident/model/ident.js';
import { overlap } from '../../features/outbox/gateway-root.js';
import type { AhbSettings } from '../../formats/utilmd/read/ahb-check.js';
import { DEFAULT_MAX_VORGANG_BYTES, type ReaderSettings } from '../../formats/utilmd/read/read-file.js';
import { DEFAULT_FILE_LIMITS } from '../../hub/file-limits.js';
import type { HubOptions } from '../../hub/hub.js';
import {
  DEFAULT_JOURNAL_LIMITS,
  DEFAULT_MAX_UPLOAD_BYTES,
  isSafeAddress,
  type OidcSettings,
} from '../../hub/settings.js';
import { CLIENT } from './client-settings.js';
import { parse, token, type Environment } from './parse-settings.js';

// Each schema's message completes "NAME must be".

function wholeNumber(min: number, max: number) {
  const error = `a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number(error).min(min, error).max(max, error));
}

function oneOf<const T extends readonly string[]>(values: T) {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(values, `one of ${values.join(', ')}`));
}

const SIZE = /^([1-9]\d{0,12}) ?(?:([KMG])i?B)?$/i;
const size = z
  .string()
  .regex(SIZE, 'a number of bytes, such as 1048576, 512KB, 200MB or 2GB')
  .transform((text) => {
    const [, digits, unit = ' '] = SIZE.exec(text)!;
    return Number(digits) * 1024 ** ' KMG'.indexOf(unit.toUpperCase());
  });

const MS_PER = { s: 1_000, m: 60_000, h: 3_600_000 };
const DELAY = /^(?:none|0|(\d{1,5}) ?(s|m|min|h))$/i;
const DELAY_ERROR = 'none, or a whole number with the unit s, min or h, such as 90s or 15min, up to 24h';
const delay = z
  .string()
  .regex(DELAY, DELAY_ERROR)
  .transform((text) => {
    const [, digits = 0, unit = 's'] = DELAY.exec(text.toLowerCase())!;
    return Number(digits) * MS_PER[unit[0] as keyof typeof MS_PER];
  })
  .pipe(z.number().max(24 * MS_PER.h, DELAY_ERROR));

const MIN_TOKEN_LENGTH = 16;

const databaseUrl = z
  .string()
  .refine(
    isDatabaseUrl,
    'a URL such as postgres://user:password@host:5432/hub, with a / or # in the password as %2F or %23',
  );

const READER = z.object({
  HUB_ID_CHECK: oneOf(['strict', 'warn']).default('strict'),
  HUB_MAX_UPLOAD_BYTES: size.default(DEFAULT_MAX_UPLOAD_BYTES),
  HUB_MAX_VORGANG_BYTES: size.default(DEFAULT_MAX_VORGANG_BYTES),
  HUB_MAX_SEGMENT_LENGTH: wholeNumber(100, 1_000_000).default(DEFAULT_MAX_SEGMENT_LENGTH),
});

const AHB = z.object({
  HUB_AHB_DIR: z.string().optional(),
  HUB_AHB_CHECK: oneOf(['warn', 'reject']).default('warn'),
});

const safeAddress = z.string().refine(isSafeAddress, 'a URL with https, or with http on 127.0.0.1');
const OIDC = z.object({
  HUB_OIDC_ISSUER: safeAddress.optional(),
  HUB_OIDC_AUDIENCE: z.string().optional(),
  HUB_OIDC_JWKS_URL: safeAddress.optional(),
  HUB_OIDC_MP_ID_CLAIM: z.string().default('mp_id'),
  HUB_OIDC_ROLE_CLAIM: z.string().default('roles'),
  HUB_OIDC_OPERATOR_ROLE: z.string().optional(),
  HUB_OIDC_READ_ONLY_ROLE: z.string().optional(),
  HUB_OIDC_SCOPE_CLAIM: z.string().optional(),
  HUB_OIDC_CLIENT_ID: z.string().optional(),
  HUB_OIDC_CLIENT_SCOPE: z
    .string()
    .refine((scope) => scope.split(' ').includes('openid'), 'words with blanks between them, and openid among them')
    .default('openid'),
  HUB_OIDC_TOKEN_URL: safeAddress.optional(),
});

const CLEARING = z.object({
  HUB_ANSWERS: z
    .string()
    .transform((text) => (text === 'none' ? [] : text.split(/[\s,]+/)))
    .pipe(z.array(z.enum(ANSWER_KINDS, `none, or some of ${ANSWER_KINDS.join(', ')} with commas between them`)))
    .default([...DEFAULT_CLEARING.answers]),
  HUB_FRIST_RUECKMELDUNG: wholeNumber(1, 100).default(DEFAULT_CLEARING.rueckmeldungWerktage),
  HUB_FRIST_BEARBEITUNGSSTAND: wholeNumber(1, 100).default(DEFAULT_CLEARING.bearbeitungsstandWerktage),
  HUB_FRIST_ANFRAGE: wholeNumber(1, 100).default(DEFAULT_CLEARING.anfrageWerktage),
});

const EBD = z.object({ HUB_EBD_DIR: z.string().optional() });

const HUB = z.object({
  ...READER.shape,
  ...CLEARING.shape,
  ...OIDC.shape,
  DATABASE_URL: databaseUrl.optional(),
  DATABASE_READ_URL: databaseUrl.optional(),
  HUB_DATA_DIR: z.string().default('./data'),
  HUB_POOL_SIZE: wholeNumber(1, 1000).optional(),
  HUB_OPERATOR_TOKEN: token.min(MIN_TOKEN_LENGTH, `at least ${MIN_TOKEN_LENGTH} characters long`).optional(),
  HUB_SEND_FOR: z
    .string()
    .regex(/^\d{13}([\s,]+\d{13})*$/, 'MP-IDs of 13 digits, with commas between them')
    .transform((text) => [...new Set(text.split(/[\s,]+/))])
    .optional(),
  HUB_TEST_INTERCHANGES: oneOf(['reject', 'accept']).default('reject'),
  HUB_OUTBOX_DIR: z.string().optional(),
  HUB_OUTBOX_DELAY: delay.optional(),
  HUB_OUTBOX_SPACING: oneOf(['on', 'off']).default('off'),
  HUB_INBOX_DIR: z.string().optional(),
  HUB_GATEWAY_ROOT: z.string().optional(),
});

const settingOf = (limit: string): string => `HUB_${limit.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

function limitsSchema(defaults: object) {
  const schemaOf = (limit: string) =>
    limit.endsWith('Bytes') ? size : wholeNumber(1, limit.endsWith('Seconds') ? 86_400 : 1_000_000_000);
  return z.object(
    Object.fromEntries(
      Object.entries(defaults).map(([limit, value]) => [settingOf(limit), schemaOf(limit).default(value as number)]),
    ),
  );
}

function readLimits<Given extends object>(defaults: Given, env: Environment): Given {
  const given = parse(limitsSchema(defaults), env);
  return Object.fromEntries(Object.keys(defaults).map((limit) => [limit, given[settingOf(limit)]])) as Given;
}

const HUB_LIMITS = {
  ...DEFAULT_FILE_LIMITS,
  ...DEFAULT_JOURNAL_LIMITS,
  maxIdentsPerHour: DEFAULT_MAX_IDENTS_PER_HOUR,
};
const LIMITS = limitsSchema({ ...DEFAULT_LIMITS, ...HUB_LIMITS });

const SERVER = z.object({
  HOST: z
    .string()
    .regex(/^([\w.-]+|[\da-f]*:[\da-f]*:[\w:.%]*)$/i, 'a host name or an IP address, without a port')
    .default('127.0.0.1'),
  PORT: wholeNumber(0, 65_535).default(4000),
  HUB_LOG_LEVEL: oneOf(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  HUB_DRAIN_SECONDS: wholeNumber(0, 86_400).default(20),
  HUB_WEBHOOKS: oneOf(['on', 'off']).default('on'),
});

export const SETTING_NAMES: readonly string[] = [HUB, AHB, EBD, SERVER, LIMITS, CLIENT].flatMap(({ shape }) =>
  Object.keys(shape),
);

function isDatabaseUrl(text: string): boolean {
  // For a Unix socket the host is left out, which `pg` allows and the URL standard does not.
  return /^postgres(ql)?:\/\//.test(text) && URL.canParse(text.replace('@/', '@socket/'));
}

export function readReaderSettings(env: Environment = process.env): Required<ReaderSettings> {
  const given = parse(READER, env);
  return {
    idCheck: given.HUB_ID_CHECK,
    maxUploadBytes: given.HUB_MAX_UPLOAD_BYTES,
    maxVorgangBytes: given.HUB_MAX_VORGANG_BYTES,
    maxSegmentLength: given.HUB_MAX_SEGMENT_LENGTH,
  };
}

/** The AHB tables in the `given` directory, or else in HUB_AHB_DIR. Undefined without either. */
export async function readAhbSettings(
  given?: string,
  env: Environment = process.env,
): Promise<AhbSettings | undefined> {
  const { HUB_AHB_DIR, HUB_AHB_CHECK: mode } = parse(AHB, env);
  const directory = given ?? HUB_AHB_DIR;
  if (directory === undefined) {
    if (mode === 'reject') throw new Error('HUB_AHB_CHECK=reject needs the tables to check against. Set HUB_AHB_DIR.');
    return undefined;
  }
  const { AhbTables } = await import('../../formats/utilmd/ahb/tables.js');
  return { tables: new AhbTables(directory), mode };
}

function readOidcSettings(env: Environment): OidcSettings | undefined {
  if (!Object.keys(OIDC.shape).some((name) => env[name]?.trim())) return undefined;
  const { HUB_OIDC_ISSUER: issuer, HUB_OIDC_AUDIENCE: audience, HUB_OIDC_CLIENT_ID: id, ...rest } = parse(OIDC, env);
  // Without an audience, a token that the provider made for any other service would open the hub.
  if (!issuer || !audience)
    throw new Error('Single sign-on needs both HUB_OIDC_ISSUER and HUB_OIDC_AUDIENCE. Set them.');
  return {
    issuer,
    audience,
    jwksUrl: rest.HUB_OIDC_JWKS_URL,
    mpIdClaim: rest.HUB_OIDC_MP_ID_CLAIM,
    roleClaim: rest.HUB_OIDC_ROLE_CLAIM,
    operatorRole: rest.HUB_OIDC_OPERATOR_ROLE,
    readOnlyRole: rest.HUB_OIDC_READ_ONLY_ROLE,
    scopeClaim: rest.HUB_OIDC_SCOPE_CLAIM,
    client: id === undefined ? undefined : { id, scope: rest.HUB_OIDC_CLIENT_SCOPE, tokenUrl: rest.HUB_OIDC_TOKEN_URL },
  };
}

/** The decision trees in HUB_EBD_DIR. Undefined where that is unset. */
export function readEbdTrees(env: Environment = process.env): EbdTrees | undefined {
  const { HUB_EBD_DIR: directory } = parse(EBD, env);
  return directory === undefined ? undefined : readTrees(directory);
}

export function readHubOptions(env: Environment = process.env): HubOptions {
  const given = parse(HUB, env);
  const { DATABASE_URL: url, DATABASE_READ_URL: readUrl } = given;
  if (readUrl && !url) throw new Error('DATABASE_READ_URL must be unset without DATABASE_URL, whose replica it names.');
  if (!url && given.HUB_GATEWAY_ROOT && overlap(resolve(given.HUB_GATEWAY_ROOT), resolve(given.HUB_DATA_DIR)))
    throw new Error('HUB_GATEWAY_ROOT must lie apart from HUB_DATA_DIR, as the hub moves the files of an inbox away.');
  return {
    ...readReaderSettings(env),
    ...readLimits(HUB_LIMITS, env),
    database: url ? { url, readUrl, poolSize: given.HUB_POOL_SIZE } : { dataDir: given.HUB_DATA_DIR },
    operatorToken: given.HUB_OPERATOR_TOKEN,
    oidc: readOidcSettings(env),
    sendFor: given.HUB_SEND_FOR,
    testInterchanges: given.HUB_TEST_INTERCHANGES,
    outboxDir: given.HUB_OUTBOX_DIR,
    outboxDelayMs: given.HUB_OUTBOX_DELAY,
    outboxSpacing: given.HUB_OUTBOX_SPACING === 'on',
    inboxDir: given.HUB_INBOX_DIR,
    gatewayRoot: given.HUB_GATEWAY_ROOT,
    callsPartners: parse(SERVER.pick({ HUB_WEBHOOKS: true }), env).HUB_WEBHOOKS === 'on',
    clearing: readClearingSettings(env),
  };
}

function readClearingSettings(env: Environment): ClearingSettings {
  const given = parse(CLEARING, env);
  return {
    answers: given.HUB_ANSWERS,
    rueckmeldungWerktage: given.HUB_FRIST_RUECKMELDUNG,
    bearbeitungsstandWerktage: given.HUB_FRIST_BEARBEITUNGSSTAND,
    anfrageWerktage: given.HUB_FRIST_ANFRAGE,
  };
}

export interface ServerSettings {
  server: { host: string; port: number; drainMs: number; limits: Limits };
  /** Whether this process delivers webhooks. */
  webhooks: boolean;
  logLevel: string;
}

export function readServerSettings(env: Environment = process.env): ServerSettings {
  const { HOST: host, PORT: port, HUB_LOG_LEVEL: logLevel, HUB_DRAIN_SECONDS, HUB_WEBHOOKS } = parse(SERVER, env);
  const limits = readLimits(DEFAULT_LIMITS, env);
  return {
    server: { host, port, drainMs: HUB_DRAIN_SECONDS * 1000, limits },
    logLevel,
    webhooks: HUB_WEBHOOKS === 'on',
  };
}

/** The HUB_ variables that are no settings. A mistyped limit would leave its default in force unnoticed. */
export function unknownSettings(env: Environment = process.env): string[] {
  return Object.keys(env).filter((name) => name.startsWith('HUB_') && !SETTING_NAMES.includes(name));
}
