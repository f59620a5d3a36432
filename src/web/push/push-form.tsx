import { Button, Checkbox, CloseButton, Divider, Group, Paper, Select, Stack, Text, TextInput } from '@mantine/core';
import { randomId, useScrollIntoView } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useRef, useState, type ReactNode, type SyntheticEvent } from 'react';
import { flushSync } from 'react-dom';
import { Link } from 'react-router';
import { contains } from '../../domain/period.js';
import { parseInstant } from '../../domain/time.js';
import type { Kind } from '../hub/catalogue.js';
import { graphql } from '../hub/client.js';
import { gql, type PushMutationVariables } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import type { Slice } from '../hub/types.js';
import { valueAt } from '../hub/values.js';
import { DateField } from '../parts/date-field.js';
import { lokationPath } from '../parts/links.js';
import { Receipts } from '../parts/receipts.js';
import { Failure } from '../parts/states.js';
import { formatDate, isoDate, parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { DraftField } from './draft-field.js';
import { draftOf, type Draft, type DraftErrors } from './draft.js';
import { choicesOf, inputTypeAt, likelySender, readForm, responsibleFor, type Form } from './form.js';

interface Props {
  id: string;
  kind: Kind;
  slices: readonly Slice[];
  from?: string;
}

const PUSH = gql(`mutation Push($input: StammdatenaenderungInput!, $dryRun: Boolean) {
  receipt: pushStammdatenaenderung(input: $input, dryRun: $dryRun) { ...Receipt }
}`);

export function PushForm({ id, kind, slices, from }: Props): ReactNode {
  const { viewer } = useHub();
  const blank = (): Form => ({
    // The Vorgangsnummer stays the same until the hub has taken the push, so that sending twice is safe.
    vorgangsnummer: randomId(`K-${isoDate(Date.now()).replaceAll('-', '')}-`).toUpperCase(),
    sender: viewer.operator ? '' : undefined,
    from: formatDate(parseInstant(from ?? '') ?? Date.now()),
    until: '',
    values: {},
  });
  const [form, setForm] = useState(blank);
  const newest = useRef<HTMLDivElement>(null);
  const [tried, setTried] = useState(false);
  const { targetRef, scrollIntoView } = useScrollIntoView<HTMLDivElement>({ offset: 80, duration: 300 });
  const push = useMutation({
    mutationFn: async (variables: PushMutationVariables) => (await graphql(PUSH, variables)).receipt,
    onSettled: () => scrollIntoView(),
  });

  const { input, errors: found } = readForm(form, kind, id);
  const errors: DraftErrors = tried ? found : new Map();
  const start = parseDate(form.from);
  const slice = slices.find((each) => contains(each, parseInstant(start ?? '') ?? NaN));
  const previewed = push.variables?.dryRun ?? true;
  const stored = !previewed && push.data !== undefined && push.data.status !== 'REJECTED';

  function change(part: Partial<Form>): void {
    setForm({ ...form, ...part });
    // A change discards the preview, as only a previewed push may be sent.
    push.reset();
  }

  const currentDraft = (path: string): Draft => draftOf(inputTypeAt(kind, path), slice && valueAt(slice.values, path));

  function add(path: string | null): void {
    if (!path) return;
    const sender = form.sender === '' ? likelySender(kind, path, slice) : form.sender;
    flushSync(() => change({ sender, values: { ...form.values, [path]: currentDraft(path) } }));
    newest.current?.querySelector<HTMLElement>('input, select, button')?.focus();
  }

  function preview(event: SyntheticEvent): void {
    event.preventDefault();
    setTried(true);
    if (found.size === 0) push.mutate({ input, dryRun: true });
  }

  const date = (name: 'from' | 'until', label: string, placeholder?: string): ReactNode => (
    <DateField
      label={label}
      placeholder={placeholder}
      w="auto"
      value={form[name]}
      error={errors.get(name)}
      onChange={(value) => change({ [name]: value })}
    />
  );
  const text = (name: 'sender' | 'vorgangsnummer', label: string): ReactNode => (
    <TextInput
      label={label}
      value={form[name]}
      error={errors.get(name)}
      onChange={(event) => change({ [name]: event.currentTarget.value })}
    />
  );
  const choices = choicesOf(kind)
    .filter((path) => !(path in form.values) && (viewer.operator || responsibleFor(kind, path).includes(viewer.rolle!)))
    .map((value) => ({ value, label: labelOf(value) }))
    .sort((a, b) => a.label.localeCompare(b.label, 'de'));

  return (
    <>
      <Paper component="form" p="md" onSubmit={preview} hidden={stored}>
        <Stack>
          <div className="form-grid">
            {date('from', t('Gültig ab', 'Valid from'))}
            {date('until', t('Gültig bis (0:00 Uhr)', 'Valid until (00:00)'), t('offen', 'open'))}
            {viewer.operator && text('sender', t('Absender (MP-ID)', 'Sender (MP-ID)'))}
            {text('vorgangsnummer', 'Vorgangsnummer')}
          </div>
          <Divider />
          {Object.entries(form.values).map(([path, draft]) => {
            const label = labelOf(path);
            const setDraft = (changed: Draft | null): void => change({ values: { ...form.values, [path]: changed } });
            const others = Object.fromEntries(Object.entries(form.values).filter(([other]) => other !== path));
            return (
              <Group
                key={path}
                ref={path === Object.keys(form.values).at(-1) ? newest : undefined}
                align="flex-start"
                wrap="nowrap"
                role="group"
                aria-label={label}
              >
                <div className="grow">
                  {draft === null ? (
                    <TextInput label={label} disabled value={t('wird geleert', 'will be cleared')} />
                  ) : (
                    <DraftField
                      label={label}
                      type={inputTypeAt(kind, path)}
                      place={`values.${path}`}
                      draft={draft}
                      errors={errors}
                      onChange={setDraft}
                    />
                  )}
                </div>
                <Checkbox
                  mt={33}
                  label={t('Leeren', 'Clear')}
                  checked={draft === null}
                  onChange={() => setDraft(draft === null ? currentDraft(path) : null)}
                />
                <CloseButton
                  mt={29}
                  aria-label={t(`${label} nicht ändern`, `Leave ${label} as it is`)}
                  onClick={() => change({ values: others })}
                />
              </Group>
            );
          })}
          <Group justify="space-between" align="flex-start">
            <Select
              key={Object.keys(form.values).join()}
              w={420}
              searchable
              selectFirstOptionOnChange
              // Without this, Mantine resets the choice by a timer, which may fire after quick typing and swallow Enter.
              selectFirstOptionOnDropdownOpen
              aria-label={t('Stammdatum hinzufügen', 'Add a Stammdatum')}
              placeholder={t('Stammdatum hinzufügen', 'Add a Stammdatum')}
              nothingFoundMessage={t('Keines, für das Sie verantwortlich sind', 'None that you are responsible for')}
              leftSection={<Plus size={15} />}
              data={choices}
              value={null}
              error={errors.get('values')}
              onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
              onChange={add}
            />
            <Button type="submit" variant={push.data ? 'default' : 'filled'} loading={push.isPending}>
              {t('Vorschau', 'Preview')}
            </Button>
          </Group>
        </Stack>
      </Paper>
      <Stack ref={targetRef} gap="sm" aria-live="polite">
        {push.error && <Failure error={push.error} retry={() => push.mutate(push.variables!)} />}
        {push.data && <Receipts receipts={[push.data]} preview={previewed} />}
        {push.data && previewed && push.data.status !== 'REJECTED' && (
          <Group justify="flex-end">
            <Text size="sm" c="dimmed">
              {t('Noch ist nichts gespeichert.', 'Nothing is stored yet.')}
            </Text>
            <Button onClick={() => push.mutate({ input, dryRun: false })}>
              {t('Änderung senden', 'Send the change')}
            </Button>
          </Group>
        )}
        {stored && (
          <Group justify="flex-end" gap="xs">
            <Button
              variant="default"
              onClick={() => {
                setTried(false);
                change(blank());
              }}
            >
              {t('Weitere Änderung', 'Another change')}
            </Button>
            <Button component={Link} to={lokationPath(id, { at: start })} autoFocus>
              {t('Zum Zeitstrahl', 'To the Zeitstrahl')}
            </Button>
          </Group>
        )}
      </Stack>
    </>
  );
}
