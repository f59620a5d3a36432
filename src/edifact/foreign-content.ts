// oxlint-disable no-control-regex
import { quote, UnreadableFile } from './problem.js';

const SEND_EDIFACT = 'Send the EDIFACT interchange itself, which begins with UNA or UNB.';
const UNPACK = 'Unpack it and send the files inside; only gzip is unpacked here.';

// Its first bytes are a file's name, which may well begin with UNB.
const TAR = /^.{257}ustar(\0|  \0)/s;

const KINDS: readonly (readonly [signature: RegExp, name: string, advice?: string])[] = [
  [/^%PDF-/, 'a PDF'],
  [/^PK[\x03\x05]/, 'a ZIP archive or an Office document', UNPACK],
  [/^(7z\xbc\xaf|Rar!|BZh\d|\xfd7zXZ|\x28\xb5\x2f\xfd)/, 'a compressed archive', UNPACK],
  [TAR, 'a tar archive', UNPACK],
  [/^\x1f\x8b/, 'a gzip inside a gzip', 'Pack it only once.'],
  [/^\xd0\xcf\x11\xe0/, 'an Office document'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'an image'],
  [/^<(!doctype html|html)/i, 'HTML'],
  [/^<[?!a-z]/i, 'XML'],
  [/^[{[]/, 'JSON'],
  [/^"UN[AB]/, 'EDIFACT in quotation marks', 'Send it without them.'],
  [/^ISA[^a-z0-9]/i, 'ANSI X12'],
  [/^(VU5B|VU5C)/, 'Base64', 'Decode it first.'],
  [/^-----BEGIN /, 'encrypted or signed', 'Decrypt it and send the interchange inside.'],
  [/^(--|(From|Received|Return-Path|MIME-Version|Content-Type):)/i, 'an e-mail or a multipart form'],
  [/[\x00-\x08\x0e-\x19]/, 'binary data'],
  [/^[^\r\n]*[;,\t][^\r\n]*[\r\n]+[^\r\n]*[;,\t]/, 'a table (CSV)'],
];

/** What a file is by its head, such as "a PDF". */
export function kindOfContent(head: string): string | undefined {
  return KINDS.find(([signature]) => signature.test(head))?.[1];
}

/** Throws, naming what the file is, unless its head could begin an interchange. */
export function refuseForeignContent(head: string): void {
  const start = head.replace(/^(?:[\x00\t\r\n \x1a\ufeff]|\xef\xbb\xbf)+/, '');
  const unwrapped = start.replace(/[\r\n]/g, '');
  // A bare message or a mere stump is let through: the envelope check has better words for those.
  if (/^(UN[ABH]|UN?$|$)/.test(unwrapped) && !TAR.test(head)) return;
  const [, name, advice = SEND_EDIFACT] = KINDS.find(([signature]) => signature.test(start)) ?? [];
  const what = name ? `is ${name}, not an EDIFACT interchange` : `is not EDIFACT: it begins with ${quote(start)}`;
  throw new UnreadableFile('NOT_EDIFACT', `The file ${what}. ${advice}`);
}
