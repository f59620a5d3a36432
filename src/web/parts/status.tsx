import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Status as Judged } from '../hub/types.js';
import { t } from '../text/language.js';

/** A retracted Vorgang keeps its last status in the API, though that holds no more. */
type Status = Judged | 'RETRACTED';

export function describeStatus(status: Status): { color: string; label: string; forecast: string; meaning: string } {
  return {
    APPLIED: {
      color: 'teal',
      label: t('Übernommen', 'Applied'),
      forecast: t('Wird übernommen', 'Will be applied'),
      meaning: t('Gespeichert und gültig.', 'Stored, and it counts.'),
    },
    HELD: {
      color: 'orange',
      label: t('Zurückgestellt', 'Held'),
      forecast: t('Wird zurückgestellt', 'Will be held'),
      meaning: t(
        'Gespeichert. Gilt von selbst, sobald die fehlende Zuordnung oder Anfrage eintrifft.',
        'Stored. It counts by itself once the missing assignment or request arrives.',
      ),
    },
    REJECTED: {
      color: 'red',
      label: t('Abgelehnt', 'Rejected'),
      forecast: t('Wird abgelehnt', 'Will be rejected'),
      meaning: t(
        'Ändert nichts. Kann berichtigt unter derselben Nummer neu gesendet werden.',
        'It changes nothing, and may be corrected and sent again under the same number.',
      ),
    },
    RECORDED: {
      color: 'blue',
      label: t('Vermerkt', 'Recorded'),
      forecast: t('Wird vermerkt', 'Will be recorded'),
      meaning: t('Gespeichert. Ändert seiner Art nach keinen Wert.', 'Stored. By its kind it changes no value.'),
    },
    RETRACTED: {
      color: 'gray',
      label: t('Zurückgenommen', 'Retracted'),
      forecast: t('Wird zurückgenommen', 'Will be retracted'),
      meaning: t('Gilt nicht mehr. Seine Nummer ist wieder frei.', 'It counts no more, and its number is free again.'),
    },
    DUPLICATE: {
      color: 'gray',
      label: t('Schon bekannt', 'Duplicate'),
      forecast: t('Schon bekannt', 'Duplicate'),
      meaning: t('Der Hub hat diesen Vorgang bereits.', 'The hub has this Vorgang already.'),
    },
  }[status];
}

export function StatusBadge(props: { status: Status; preview?: boolean; count?: number }): ReactNode {
  const { color, label, forecast, meaning } = describeStatus(props.status);
  return (
    <Badge color={color} variant="dot" title={meaning}>
      {props.preview ? forecast : label}
      {props.count !== undefined && `: ${props.count}`}
    </Badge>
  );
}
