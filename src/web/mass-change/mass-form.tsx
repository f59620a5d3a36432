import { Button, Group, Paper, Stack } from '@mantine/core';
import { Lock } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode, type SyntheticEvent } from 'react';
import { useLocation } from 'react-router';
import { Confirm, focusFirstFault, Working } from '../change-sets/stage.js';
import { useHub } from '../hub/hub-context.js';
import { useKept } from '../hub/use-kept.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { useForgetReadiness } from '../hub/use-readiness.js';
import { PartnerField } from '../parts/partner.js';
import { Empty, Failure } from '../parts/states.js';
import { draftOf } from '../push/draft.js';
import { inputTypeAt, responsibleFor } from '../push/form.js';
import { formatCount, formatIsoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { problemsAt } from '../text/problems.js';
import { ChangeFields } from './change-fields.js';
import { readForm, type Form, type Request, type Subject } from './form.js';
import { narrowed, useLikelySender } from './hits.js';
import { MassPreview, MassResult } from './mass-outcome.js';
import { previewOf, send, type Outcome } from './send.js';
import { massChoicesOf } from './stammdaten.js';

interface Props {
  subject: Subject;
  /** The sender, where the subject settles it. */
  sender?: string;
}

export function MassForm({ subject, sender: settled }: Props): ReactNode {
  const { viewer } = useHub();
  const { kind, where } = subject;
  const gap = where.gap?.stammdatum;
  const blank: Form = { path: gap ?? '', draft: gap ? draftOf(inputTypeAt(kind, gap)) : '', from: '', until: '' };
  const [form, setForm] = useKept(`mass-change ${kind.objekttyp} ${useLocation().search}`, blank);
  const [typedSender, setSender] = useState<string>();
  const [reason, setReason] = useState('');
  const [tried, setTried] = useState(false);
  const [share, setShare] = useState(0);
  const [only, setOnly] = useState<{ form: Form; ids: string[] }>();
  const forgetReadiness = useForgetReadiness();

  const choices = massChoicesOf(kind).filter(
    (path) => viewer.operator || responsibleFor(kind, path).includes(viewer.rolle!),
  );
  const asksSender = !settled && form.path !== '' && viewer.operator;
  const likely = useLikelySender(subject, asksSender ? responsibleFor(kind, form.path)[0] : undefined);
  const sender = settled ?? (asksSender ? (typedSender ?? likely) : viewer.marktpartnerId) ?? '';
  // Objects were left out for what one form did to them, so any edit takes them in again.
  const { request, errors } = readForm(form, only?.form === form ? narrowed(subject, only.ids) : subject, sender);

  const name = [labelOf(form.path), form.from && `${t('ab', 'from')} ${formatIsoDate(form.from)}`].join(' ').trim();
  const change = usePreviewed<Request, Outcome>(
    request,
    (input, dryRun, previewed) => (dryRun ? previewOf(input, name) : send(previewed!, reason, setShare)),
    ({ applied }) => {
      forgetReadiness();
      if (applied > 0) setForm(undefined);
    },
  );
  const { preview, sent, pending } = change;
  const checkAgain = useEffectEvent(change.check);
  useEffect(() => only && checkAgain(), [only]);
  const problems = preview?.problems.map(({ listed }) => listed[0]!);
  const marks = {
    get: (place: string) =>
      (tried ? errors.get(place) : undefined) ?? problemsAt(problems, place.replace(/\.(\d+)/g, '[$1]')),
  };

  function check(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    setTried(true);
    if (request) change.check();
    else focusFirstFault(event.currentTarget);
  }

  if (sent && sent.applied > 0) return <MassResult outcome={sent} />;
  if (choices.length === 0) {
    return (
      <Empty
        icon={Lock}
        title={t('Ihre Rolle verantwortet hier kein Stammdatum', 'Your role is responsible for no Stammdatum here')}
      />
    );
  }
  const count = `${formatCount(preview?.applied ?? 0)} ${preview?.applied === 1 ? 'Lokation' : 'Lokationen'}`;
  return (
    <>
      <Paper component="form" p="md" onSubmit={check} inert={pending === 'send'}>
        <Stack>
          <ChangeFields subject={subject} choices={choices} form={form} marks={marks} onChange={setForm} />
          {asksSender && (
            <PartnerField
              label={t('Im Namen von', 'In the name of')}
              description={t(
                'Geändert wird nur, was dieser Marktpartner sieht.',
                'Only what this partner sees is changed.',
              )}
              maw={340}
              value={sender}
              error={marks.get('sender')}
              onChange={setSender}
            />
          )}
          <Group>
            <Button type="submit" variant={preview ? 'default' : 'filled'} loading={pending === 'preview'}>
              {t('Vorschau', 'Preview')}
            </Button>
          </Group>
          {pending === 'preview' && <Working label={t('Jede Lokation wird geprüft', 'Checking each Lokation')} />}
        </Stack>
      </Paper>
      {sent && <MassResult outcome={sent} />}
      {preview && (
        <MassPreview outcome={preview} hits={subject.count} onLeaveOut={(ids) => setOnly({ form, ids })}>
          <Confirm
            label={t(`${count} ändern`, `Change ${count}`)}
            needsReason
            reason={reason}
            onReason={setReason}
            pending={pending === 'send'}
            onConfirm={change.send}
          />
          {pending === 'send' && <Working label={t('Wird gespeichert', 'Storing')} share={share} />}
        </MassPreview>
      )}
      {change.error && <Failure error={change.error} retry={preview ? change.send : change.check} />}
    </>
  );
}
