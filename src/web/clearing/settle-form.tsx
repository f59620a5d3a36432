import { Radio, Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { groupBy } from '../../domain/groups.js';
import { graphql } from '../hub/client.js';
import { gql, type AnfrageQuery, type SettlementInput } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import type { Receipt } from '../hub/types.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { Partner } from '../parts/partner.js';
import { Receipts } from '../parts/receipts.js';
import { LaterChanges } from '../push/later-changes.js';
import { PreviewForm } from '../push/preview-form.js';
import { newestCommit } from '../push/send.js';
import type { Subject } from '../push/subject.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';

const PREVIEW = gql(`mutation PreviewSettlement($input: SettlementInput!) {
  previewSettlement(input: $input) { ...Receipt }
}`);

const SETTLE = gql(`mutation Settle($input: SettlementInput!) { settleAnfrage(input: $input) { status } }`);

type Choice = 'take' | 'changed' | 'keep';

interface Tried {
  input: SettlementInput;
  receipts: Receipt[];
}

async function settle(given: SettlementInput, _dryRun: boolean, previewed?: Tried): Promise<Tried> {
  if (previewed) return graphql(SETTLE, { input: previewed.input }).then(() => previewed);
  const input = { ...given, ifUnchangedSince: await newestCommit() };
  const { previewSettlement } = await graphql(PREVIEW, { input });
  // The hub numbers these pushes only when it stores them.
  return { input, receipts: previewSettlement.map((receipt) => ({ ...receipt, vorgangsnummer: null })) };
}

interface Props {
  anfrage: NonNullable<AnfrageQuery['anfrage']>;
  subject: Subject | null;
}

/** The Verantwortlicher's decision on an open Anfrage, with a preview of all that taking the values would change. */
export function SettleForm({ anfrage, subject }: Props): ReactNode {
  const { viewer } = useHub();
  const { id, erwartungen, berechtigter, verantwortlicher } = anfrage;
  const [choice, setChoice] = useState<Choice>();
  const [overwrites, setOverwrites] = useState(false);
  const inputs: Record<Choice, SettlementInput> = {
    take: { id, decision: 'CHANGE', untilNextChange: !overwrites },
    changed: { id, decision: 'CHANGE', zeitscheiben: [] },
    keep: { id, decision: 'REFUSE' },
  };
  const step = usePreviewed(choice && inputs[choice], settle);
  const receipts = step.preview?.receipts;
  const ofSubject = erwartungen.filter(({ objekttyp }) => objekttyp === subject?.kind.objekttyp);
  const changes = [...groupBy(ofSubject, ({ stammdatum }) => stammdatum)].map(([path, own]) => {
    const [from, until] = [own[0]!.from, own.at(-1)!.until].map((at) => (at ? isoDate(Date.parse(at)) : ''));
    return { path, from: from!, until };
  });
  const sendable = receipts?.every(({ status }) => status !== 'REJECTED');

  return (
    <PreviewForm
      step={step}
      faults={new Map(choice ? [] : [['choice', t('Bitte wählen Sie.', 'Please choose.')]])}
      sendLabel={sendable ? t('Antwort senden', 'Send the answer') : undefined}
      outcome={
        receipts && (
          <>
            <Receipts receipts={receipts} preview />
            {sendable && (
              <Text size="sm">
                {receipts.length === 0 && t('Kein Wert ändert sich. ', 'No value changes. ')}
                <Partner id={berechtigter.id} />{' '}
                {choice === 'keep'
                  ? t('erfährt, dass Sie bei Ihren Daten bleiben.', 'learns that you keep your data.')
                  : t('erfährt, dass Sie Ihre Daten ändern.', 'learns that you change your data.')}{' '}
                {!viewer.sendsFor(verantwortlicher.id) &&
                  t(
                    'Das steht nur in diesem Hub: Er schreibt dafür keine Nachricht. ',
                    'That stands only in this hub, which writes no message for it. ',
                  )}
                {t('Damit ist die Anfrage erledigt.', 'That settles the Anfrage.')}
              </Text>
            )}
          </>
        )
      }
    >
      {(errors) => (
        <>
          <Radio.Group
            label={t('Ihre Antwort', 'Your answer')}
            value={choice ?? null}
            error={errors.get('choice')}
            onChange={(value) => setChoice(value as Choice)}
          >
            <Stack gap={6} my={6}>
              {erwartungen.length > 0 && (
                <Radio value="take" label={t('Erwartete Werte übernehmen', 'Take the expected values')} />
              )}
              <Radio value="changed" label={t('Schon geändert', 'Changed already')} />
              <Radio value="keep" label={t('Nicht ändern', 'Keep my data')} />
            </Stack>
          </Radio.Group>
          {subject && choice === 'take' && (
            <LaterChanges {...{ subject, changes, overwrites }} onChange={setOverwrites} />
          )}
        </>
      )}
    </PreviewForm>
  );
}
