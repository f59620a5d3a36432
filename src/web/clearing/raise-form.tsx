import { Checkbox, Select, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { BUENDEL } from '../hub/catalogue.js';
import { graphql, RequestError } from '../hub/client.js';
import { gql, type AnfrageInput, type PreviewAnfrageMutation } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { useKept } from '../hub/use-kept.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { Partner, PartnerField } from '../parts/partner.js';
import { DraftField } from '../push/draft-field.js';
import { fillIn, inputOf, isBlank, type Draft, type DraftErrors } from '../push/draft.js';
import { withChange } from '../push/edits.js';
import { checkSender, inputTypeAt, nested, readPeriod, shownAt } from '../push/form.js';
import { LaterChanges } from '../push/later-changes.js';
import { PeriodFields } from '../push/period-fields.js';
import { PreviewForm } from '../push/preview-form.js';
import { askable, holderOf } from '../push/rights.js';
import { newestCommit } from '../push/send.js';
import { firstDate, nextChange, sliceAt, type Subject } from '../push/subject.js';
import { byAnyName } from '../push/values-field.js';
import { formatIsoDate, isoDate } from '../text/format.js';
import { language, t } from '../text/language.js';
import { labelOf, sortedOptionsOf } from '../text/names.js';
import { problemsAt } from '../text/problems.js';
import { Erwartungen } from './erwartungen.js';

const RAISE = gql(`mutation Raise($input: AnfrageInput!) { raiseAnfrage(input: $input) { id } }`);

const PREVIEW = gql(`mutation PreviewAnfrage($input: AnfrageInput!) {
  previewAnfrage(input: $input) { verantwortlicher { id } erwartungen { ...Erwartung } }
}`);

interface Tried {
  input: AnfrageInput;
  anfragen: PreviewAnfrageMutation['previewAnfrage'];
  /** The ID of the first Anfrage, once it is raised. */
  raised?: string;
}

async function raise(given: { input: AnfrageInput }, _dryRun: boolean, previewed?: Tried): Promise<Tried> {
  if (previewed)
    return { ...previewed, raised: (await graphql(RAISE, { input: previewed.input })).raiseAnfrage[0]!.id };
  const input = { ...given.input, ifUnchangedSince: await newestCommit() };
  return { input, anfragen: (await graphql(PREVIEW, { input })).previewAnfrage };
}

interface Props {
  subject: Subject;
  path?: string;
  from?: string;
  onRaised(anfrage: string): void;
}

interface Entries {
  path: string;
  from: string;
  until: string;
  sender: string;
  compares: boolean;
  overwrites: boolean;
  edit: Draft;
}

/** A Berechtigter's Anfrage about one Stammdatum. */
export function RaiseForm({ subject, onRaised, ...preset }: Props): ReactNode {
  const { viewer } = useHub();
  const { id, kind } = subject;
  const [draft, setDraft] = useKept<Partial<Entries>>(`anfrage ${id} ${preset.path} ${preset.from}`, {});
  const change = (part: Partial<Entries>): void => setDraft({ ...draft, ...part });
  const { from = firstDate(subject, preset.from), until = '', overwrites = false, edit } = draft;
  const choices = askable(viewer, subject, from);
  const path = choices.find((one) => one === (draft.path ?? preset.path));
  // An asker sees only a part of a bundle, and the hub takes none over.
  const compares = path === BUENDEL || (draft.compares ?? preset.path !== undefined);
  const sender = viewer.operator ? (draft.sender ?? holderOf(subject, 'LF', from)) : viewer.marktpartnerId!;

  const faults: DraftErrors = new Map();
  const period = readPeriod({ from, until: compares ? '' : until }, faults);
  checkSender(sender, faults);
  if (!path) faults.set('path', t('Wählen Sie ein Stammdatum.', 'Choose a Stammdatum.'));
  const expected = path && !compares ? shownAt(kind, path, sliceAt(subject, from)?.values, edit) : undefined;
  if (expected !== undefined && isBlank(expected)) faults.set('value', fillIn());
  const value = expected && inputOf(inputTypeAt(kind, path!), expected, 'value', faults);
  const later = path && !overwrites ? nextChange(subject, path, from, until) : undefined;
  const end = later ? isoDate(later.from) : period.until;
  const asked = (): Partial<AnfrageInput> =>
    compares
      ? { compare: { stammdaten: [path!], from: period.from } }
      : { erwartet: [{ from: period.from, until: end, [kind.field]: nested([[path!, value]]) }] };

  const step = usePreviewed(
    faults.size > 0 ? undefined : { input: { lokationId: id, sender, ...asked() }, language: language.get() },
    raise,
    ({ raised }) => {
      setDraft(undefined);
      onRaised(raised!);
    },
  );
  const refusals = step.error instanceof RequestError ? [step.error] : [];
  const inputPath = (place: string): string =>
    place.replace(/^value/, `erwartet[0].${kind.field}.${path}`).replace(/\.(\d+)/g, '[$1]');

  return (
    <PreviewForm
      {...{ step, faults }}
      refusedAt={(place) => problemsAt(refusals, place === 'value' ? 'erwartet' : inputPath(place))}
      sendLabel={step.preview && t('Anfrage senden', 'Send the Anfrage')}
      outcome={step.preview?.anfragen.map(({ verantwortlicher, erwartungen }, index) => (
        <Stack key={index} gap="xs">
          {compares && (
            <Text size="sm">
              {t(
                `${labelOf(path!)}: Ihr Datenstand ab ${formatIsoDate(period.from)} wird geprüft.`,
                `${labelOf(path!)}: your copy from ${period.from} is checked.`,
              )}
            </Text>
          )}
          <Erwartungen erwartungen={erwartungen} />
          <Text size="sm">
            {t('Die Anfrage ändert keinen Wert. Sie geht an', 'The Anfrage changes no value. It goes to')}{' '}
            <Partner id={verantwortlicher.id} />
            {viewer.sendsFor(sender)
              ? t(', über den Postausgang.', ', by the outbox.')
              : t(
                  ', aber nur in diesem Hub: Er schreibt dafür keine Nachricht.',
                  ', but only within this hub, which writes no message for it.',
                )}
          </Text>
        </Stack>
      ))}
    >
      {(errors) => (
        <>
          <div className="form-grid">
            <PeriodFields from={from} until={compares ? undefined : until} errors={errors} onChange={change} />
            {viewer.operator && (
              <PartnerField
                label="Berechtigter"
                value={sender}
                error={errors.get('sender')}
                onChange={(to) => change({ sender: to })}
              />
            )}
          </div>
          <Select
            label="Stammdatum"
            searchable
            filter={byAnyName}
            nothingFoundMessage={t(
              'Keines, das Ihnen an diesem Tag zusteht',
              'None to which you are entitled on this day',
            )}
            data={sortedOptionsOf(choices)}
            value={path ?? null}
            error={errors.get('path')}
            onChange={(chosen) => change({ path: chosen ?? '', edit: undefined })}
          />
          <Checkbox
            label={t(
              'Keinen Wert nennen, nur meinen Datenstand prüfen lassen',
              'Name no value, and only have my copy checked',
            )}
            checked={compares}
            disabled={path === BUENDEL}
            onChange={(event) => change({ compares: event.currentTarget.checked })}
          />
          {expected !== undefined && (
            <>
              <DraftField
                label={t('Erwarteter Wert', 'Expected value')}
                type={inputTypeAt(kind, path!)}
                place="value"
                draft={expected}
                errors={errors}
                onChange={(changed) => change({ edit: withChange(edit, expected, changed) })}
              />
              <LaterChanges
                asks
                {...{ subject, overwrites }}
                changes={[{ path: path!, from, until }]}
                onChange={(to) => change({ overwrites: to })}
              />
            </>
          )}
        </>
      )}
    </PreviewForm>
  );
}
