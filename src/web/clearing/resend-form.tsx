import type { ReactNode } from 'react';
import { PreviewedSending } from '../ebd/previewed-sending.js';
import { gql } from '../hub/gql.js';
import { t } from '../text/language.js';
import type { Schiefstand } from './schiefstaende.js';

const PREVIEW = gql(
  `query ResendPreview($input: ResendInput!) { preview: resendPreview(input: $input) { ...MessagePreview } }`,
);
const RESEND = gql(
  `mutation Resend($input: ResendInput!, $expect: String) { resendStammdaten(input: $input, expect: $expect) { status } }`,
);

/** The Stammdatenänderung that mends a Schiefstand. It has all values of its PID, and not only the one that differs. */
export function ResendForm({ schiefstand, onDone }: { schiefstand: Schiefstand; onDone(): void }): ReactNode {
  const { subjectId, verantwortlicher, berechtigter, pruefidentifikator } = schiefstand;
  return (
    <PreviewedSending
      input={{ lokationId: subjectId, sender: verantwortlicher.id, recipient: berechtigter.id, pruefidentifikator }}
      preview={PREVIEW}
      send={RESEND}
      label={t('In den Postausgang legen', 'Put it into the outbox')}
      onDone={onDone}
    />
  );
}
