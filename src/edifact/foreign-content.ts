// oxlint-disable no-control-regex
import { quote, UnreadableFile } from './problem.js';

type Kind = readonly [pattern: RegExp, name: string, advice?: string];

const SEND_EDIFACT = 'Send the EDIFACT interchange itself, which begins with UNA or UNB.';
const UNPACK = 'Unpack it and send the files inside; only gzip is unpacked here.';
const BINARY = /^%PDF-|[\x00-\x08\x0e-\x19]/;

/** What a refusal calls a binary file, by the media type that file-type finds. */
const BINARY_KINDS: readonly Kind[] = [
  [/pdf/, 'a PDF'],
  [/\/zip|officedocument|opendocument|macroenabled/, 'a ZIP archive or an Office document', UNPACK],
  [/x-tar/, 'a tar archive', UNPACK],
  [/gzip/, 'a gzip inside a gzip', 'Pack it only once.'],
  [/compressed|bzip|xz|zstd/, 'a compressed archive', UNPACK],
  [/x-cfb/, 'an Office document'],
  [/^image/, 'an image'],
  [/^/, 'binary data'],
];

/** Text that is sent in place of an interchange, by how it begins. file-type knows binary formats only. */
const TEXT_KINDS: readonly Kind[] = [
  [/^<(!doctype html|html)/i, 'HTML'],
  [/^<[?!a-z]/i, 'XML'],
  [/^[{[]/, 'JSON'],
  [/^"UN[AB]/, 'EDIFACT in quotation marks', 'Send it without them.'],
  [/^ISA[^a-z0-9]/i, 'ANSI X12'],
  [/^(VU5B|VU5C)/, 'Base64', 'Decode it first.'],
  [/^-----BEGIN /, 'encrypted or signed', 'Decrypt it and send the interchange inside.'],
  [/^(--|(From|Received|Return-Path|MIME-Version|Content-Type):)/i, 'an e-mail or a multipart form'],
  [/^[^\r\n]*[;,\t][^\r\n]*[\r\n]+[^\r\n]*[;,\t]/, 'a table (CSV)'],
];

/** What a file is, such as "a PDF". `head` is the file's start, with one character for each byte. */
export async function kindOfContent(head: string): Promise<{ name?: string; advice?: string }> {
  const [kinds, subject] = BINARY.test(head) ? [BINARY_KINDS, await mediaTypeOf(head)] : [TEXT_KINDS, head];
  const [, name, advice] = kinds.find(([pattern]) => pattern.test(subject)) ?? [];
  return { name, advice };
}

async function mediaTypeOf(head: string): Promise<string> {
  // file-type is slow to load, and a sound file does not need it. It throws for some damaged archives.
  const { fileTypeFromBuffer } = await import('file-type');
  return (await fileTypeFromBuffer(Buffer.from(head, 'latin1')).catch(() => undefined))?.mime ?? '';
}

/** Throws, naming what the file is, unless its head could begin an interchange. */
export async function refuseForeignContent(head: string): Promise<void> {
  const start = head.replace(/^(?:[\x00\t\r\n \x1a\ufeff]|\xef\xbb\xbf)+/, '');
  // A bare message or a mere stump is let through: the envelope check has better words for those.
  const beginsWell = /^(UN[ABH]|UN?$|$)/.test(start.replace(/[\r\n]/g, ''));
  // A tar archive begins with the name of its first file, which may well be "UNB-July.edi".
  if (beginsWell && !(start.includes('\0') && (await mediaTypeOf(start)) === 'application/x-tar')) return;
  const { name, advice = SEND_EDIFACT } = await kindOfContent(start);
  const what = name ? `is ${name}, not an EDIFACT interchange` : `is not EDIFACT: it begins with ${quote(start)}`;
  throw new UnreadableFile('NOT_EDIFACT', `The file ${what}. ${advice}`);
}
