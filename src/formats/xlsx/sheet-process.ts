// The process that reads one workbook, for `read-workbook.ts`.
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { UnreadableFile } from '../../edifact/problem.js';
import { sheetText, type SheetOptions } from './sheet-text.js';

export type Question = SheetOptions & { file: Uint8Array };
export type Answer = { csv: Buffer } | Pick<UnreadableFile, 'code' | 'message' | 'choices'>;

const [question] = (await once(process, 'message')) as [Question];
const answer = await sheetText(question.file, question).then(
  (text): Answer => ({ csv: gzipSync(`\ufeff${text}`, { level: 1 }) }),
  (fault: unknown): Answer => {
    if (fault instanceof UnreadableFile) return { code: fault.code, message: fault.message, choices: fault.choices };
    throw fault;
  },
);
process.send!(answer, () => process.disconnect());
