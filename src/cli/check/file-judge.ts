import { hash } from 'node:crypto';
import { error } from '../../domain/problem.js';
import { formatInstant } from '../../domain/time.js';
import { isPartin, partinOf, type Partin } from '../../formats/utilmd/partin.js';
import { isDisowned } from '../../formats/utilmd/read/envelope.js';
import { parseSource, type ReadVorgang } from '../../formats/utilmd/read/read-file.js';
import { whatItSays, type Said } from '../../formats/utilmd/read/what-it-says.js';
import type { Receipt, ReceiptStatus } from '../../hub/receipt.js';
import { namesCustomer } from '../../katalog/pids/zuordnung-pids.js';

type ShownPartin = Omit<Partin, 'validFrom'> & { validFrom: string };
export type CheckedReceipt = Receipt & Said & { partin?: ShownPartin };

/** Gives the Vorgänge of one file their receipts, as far as that takes no knowledge of who is responsible. */
export class FileJudge {
  /** Content hashes by sender and Vorgangsnummer. The joined key is a copy, so it keeps no part of the file alive. */
  private readonly used = new Map<string, string>();

  receiptOf(vorgang: ReadVorgang): CheckedReceipt {
    const { sender, vorgangsnummer, statement, position } = vorgang;
    const problems = [...vorgang.problems];
    const number = [sender, vorgangsnummer].join(':');
    const content = digest(vorgang.content);
    const earlier = isDisowned(problems) ? undefined : this.used.get(number);
    let status: ReceiptStatus = 'REJECTED';
    if (earlier === content) status = 'DUPLICATE';
    else if (earlier) {
      const message = `This file has the Vorgangsnummer ${JSON.stringify(vorgangsnummer)} twice, with different content. Give each Vorgang its own number.`;
      problems.unshift(error('DUPLICATE_VORGANGSNUMMER', message, position));
    } else if (statement) {
      this.used.set(number, content);
      const changes = !namesCustomer(statement.pid) && statement.claims.some(({ kind }) => kind !== 'request');
      status = changes ? 'APPLIED' : 'RECORDED';
    }
    const { statements, zuordnungen } = whatItSays(status === 'REJECTED' ? undefined : statement);
    return {
      vorgangsnummer: vorgangsnummer ?? null,
      pruefidentifikator: vorgang.pid ?? null,
      lokationIds: vorgang.lokationen.map(({ id }) => id),
      status,
      recordedAt: null,
      problems: status === 'DUPLICATE' ? [] : problems,
      statements,
      zuordnungen,
      ...(status !== 'REJECTED' && isPartin(vorgang) && { partin: shownPartin(vorgang) }),
    };
  }
}

function shownPartin({ source }: ReadVorgang): ShownPartin {
  const partin = partinOf(parseSource(source));
  return { ...partin, validFrom: formatInstant(partin.validFrom) };
}

const digest = (text: string): string => hash('sha1', text, 'binary');
