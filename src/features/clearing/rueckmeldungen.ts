import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { MpId, StatementDraft } from '../../domain/statement.js';
import { component } from '../../edifact/segment.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import type { VorgangSource } from '../../formats/utilmd/read/read-file.js';
import { findSegment } from '../../formats/utilmd/segments.js';
import { ORDER_REFERENCES } from '../../formats/utilmd/values/layout.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import type { Vorgang } from '../../formats/utilmd/vorgang.js';
import { readZeitraeume } from '../../formats/utilmd/zeitraeume.js';
import { CHANGE_PIDS, type ChangePid } from '../../katalog/pids/change-pids.js';
import type { FormatVersion } from '../../katalog/versions.js';
import type { Sql } from '../../store/sql.js';
import { utilmdMessage, type OutgoingMessage } from '../outbox/message.js';
import { subjectOf } from './anfrage-content.js';
import { judgeChange, type Judgement } from './judge-change.js';
import { findInFlux } from './store/zuordnung-in-flux.js';
import { rueckmeldungSegments, type Rueckmeldung } from './utilmd/write-rueckmeldung.js';
import { berechtigtenRolle, loadViews } from './views.js';

export interface ReceivedChange {
  statement: StatementDraft;
  source: VorgangSource;
}

interface JudgedChange {
  change: ChangePid;
  statement: StatementDraft;
  request: Vorgang;
  judgement: Judgement;
}

/** The Rückmeldung to each change that has one, in one message for each two parties. */
export async function rueckmeldungenTo(
  sql: Sql,
  received: readonly ReceivedChange[],
  now: Instant,
): Promise<OutgoingMessage[]> {
  const version = versionInForce('UTILMD', now);
  const changes = received.flatMap((one) => {
    const change = CHANGE_PIDS.get(one.statement.pid ?? '');
    if (!change?.answerPid || !change.versions.includes(version)) return [];
    return [{ ...one, change, id: subjectOf(one.statement.lokationen, change)?.id }];
  });
  const views = await loadViews(
    sql,
    changes.flatMap(({ id }) => id ?? []),
  );

  const judged = changes.flatMap(({ statement, source, change, id: lokationId }) => {
    const view = views(lokationId, statement.recipient!);
    const rolle = berechtigtenRolle(change, view);
    const request = openVorgang(source);
    const zeitraeume = rolle && readZeitraeume(request);
    if (!zeitraeume) return [];
    const seen = { change, statement, zeitraeume, rolle, view };
    return [{ ...seen, lokationId, request, judgement: judgeChange(seen) }];
  });
  const objecting = judged.filter(({ judgement }) => judgement.erwartet.length > 0);
  for (const one of await findInFlux(sql, objecting)) one.judgement = judgeChange({ ...one, mayHaveCrossed: true });
  const byParties = groupBy(judged, ({ statement }) => `${statement.recipient} ${statement.sender}`);
  return [...byParties.values()].map((all) => utilmdOf('E03', all[0]!.statement.sender, all.map(draftOf), version));
}

function draftOf({ change, statement, request, judgement: { codes, erwartet } }: JudgedChange): Rueckmeldung {
  const order = orderOf(request);
  return {
    change,
    berechtigter: statement.recipient!,
    transaktionsgrund: change.reasons.find((reason) => reason === request.transaktionsgrund) ?? change.reasons[0]!,
    ergaenzung: ['ZW5', 'ZW4', 'ZW3'].find((code) => request.hasErgaenzung(code)),
    lokationen:
      change.kind === 'buendel' || order
        ? []
        : statement.lokationen.filter(({ objekttyp }) => change.objekttypen.includes(objekttyp)),
    answers: { vorgangsnummer: statement.vorgangsnummer, codes },
    order,
    erwartet,
    imSystem: [],
  };
}

/** One message with Rückmeldungen or Anfragen of one Berechtigter. */
export function utilmdOf(
  kategorie: string,
  recipient: MpId,
  drafts: readonly Rueckmeldung[],
  version: FormatVersion,
): OutgoingMessage {
  const vorgaenge = drafts.map((draft) => (nummer: string) => rueckmeldungSegments(draft, nummer, version));
  return utilmdMessage({ sender: drafts[0]!.berechtigter, recipient }, kategorie, version, vorgaenge);
}

function orderOf({ head }: Vorgang): string | undefined {
  const references = ORDER_REFERENCES.map((qualifier) => findSegment(head, 'RFF', qualifier));
  return references.every((rff) => rff !== undefined)
    ? references.map((rff) => component(rff, 0, 1)).join('/')
    : undefined;
}
