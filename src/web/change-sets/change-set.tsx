import { Badge, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { gql, type ChangeSetFragment, type ChangeSetKind } from '../hub/gql.js';
import { Partner } from '../parts/partner.js';
import { StatusBadge } from '../parts/status.js';
import { t } from '../text/language.js';

gql(`fragment ChangeSet on ChangeSet {
  id kind name reason about details recordedAt retractedAt
  submittedBy { via tokenId label subject marktpartner { id } }
  counts { total applied held recorded rejected }
  progress { done total finished }
}`);

export type ChangeSet = ChangeSetFragment;
type Actor = NonNullable<ChangeSet['submittedBy']>;

/** The kinds that hold what somebody has submitted. Only those can be taken back. */
export const SUBMITTED: readonly ChangeSetKind[] = ['FILE', 'TABLE', 'PUSH', 'MASS_CHANGE'];

export function kindLabels(): Record<ChangeSetKind, string> {
  return {
    PUSH: t('Einzeländerung', 'Single change'),
    MASS_CHANGE: t('Massenänderung', 'Mass change'),
    TABLE: t('Tabelle', 'Table'),
    FILE: t('EDIFACT-Datei', 'EDIFACT file'),
    RETRACTION: t('Rücknahme', 'Retraction'),
    ANFRAGE: 'Anfrage',
    REQUEST: t('Anmeldung, Abmeldung oder Kündigung', 'Anmeldung, Abmeldung or Kündigung'),
    ANSWER: t('Antwort', 'Answer'),
    RESEND: t('Erneuter Versand', 'Sent again'),
    GRUNDVERSORGUNG: t('Ersatz- oder Grundversorgung', 'Ersatz- or Grundversorgung'),
    ERASURE: t('Löschung', 'Erasure'),
    GRUNDVERSORGER_SET: t('Grundversorger festgelegt', 'Grundversorger named'),
    STANDING_ANSWERS_SET: t('Feste Antworten festgelegt', 'Standing answers set'),
    REGISTER_COMPLETE: t('Zuordnungsermächtigungen vollständig', 'Zuordnungsermächtigungen complete'),
    REGISTER_INCOMPLETE: t('Zuordnungsermächtigungen unvollständig', 'Zuordnungsermächtigungen incomplete'),
    PARTNER_SET: t('Marktpartner gepflegt', 'Market partner set'),
    PARTNER_REMOVED: t('Marktpartner entfernt', 'Market partner removed'),
    SENDER_SET: t('Versand eingestellt', 'Sending set'),
    IDENT_PARTNER_SET: t('Partner für MaLo-Ident gepflegt', 'Partner of MaLo-Ident set'),
    IDENT_PARTNER_REMOVED: t('Partner für MaLo-Ident entfernt', 'Partner of MaLo-Ident removed'),
    TOKEN_CREATED: t('Token ausgestellt', 'Token issued'),
    TOKEN_REVOKED: t('Token widerrufen', 'Token revoked'),
    WEBHOOK_CREATED: t('Webhook angelegt', 'Webhook created'),
    WEBHOOK_CHANGED: t('Webhook geändert', 'Webhook changed'),
    WEBHOOK_DELETED: t('Webhook gelöscht', 'Webhook deleted'),
  };
}

/** A name or a reason, which an erasure may have taken. */
export function noteOf(text: string | null): string | null {
  return text === 'ERASED' ? t('(gelöscht)', '(erased)') : text;
}

export function nameOfActor({ via, tokenId, label, subject }: Actor): string {
  if (via === 'HUB') return t('Der Hub selbst', 'The hub itself');
  if (via === 'INBOX') return t('Eingangsverzeichnis', 'Inbox directory');
  if (via === 'COMMAND') return t('Kommandozeile', 'Command line');
  if (tokenId === 'operator') return t('Betreiber', 'Operator');
  return label ?? subject ?? `Token ${tokenId?.slice(0, 8)}`;
}

export function Who({ actor }: { actor: Actor | null }): ReactNode {
  if (!actor) return null;
  return (
    <>
      {nameOfActor(actor)}
      <Text size="xs" c="dimmed" component="div">
        <Partner id={actor.marktpartner?.id} />
      </Text>
    </>
  );
}

/** What has become of a set's Vorgänge. */
export function Tally({ set: { counts, retractedAt, progress } }: { set: ChangeSet }): ReactNode {
  if (retractedAt) return <StatusBadge status="RETRACTED" count={counts.total} />;
  const { applied: APPLIED, held: HELD, recorded: RECORDED, rejected: REJECTED } = counts;
  const byStatus = { APPLIED, HELD, RECORDED, REJECTED };
  return (
    <Group gap={4}>
      {(Object.keys(byStatus) as (keyof typeof byStatus)[]).map(
        (status) => byStatus[status] > 0 && <StatusBadge key={status} status={status} count={byStatus[status]} />,
      )}
      {progress?.finished === false && <Badge color="orange">{t('Nicht beendet', 'Not finished')}</Badge>}
    </Group>
  );
}
