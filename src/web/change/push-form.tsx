import { Anchor, Divider, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { RaiseDrawer, type Preset } from '../clearing/raise-drawer.js';
import type { Kind } from '../hub/catalogue.js';
import { useHub } from '../hub/hub-context.js';
import { useKept } from '../hub/use-kept.js';
import { withParameters } from '../parts/links.js';
import { PartnerField } from '../parts/partner.js';
import { ChangeFrame } from '../push/change-frame.js';
import { readForm, responsibleFor, type Edits, type Form } from '../push/form.js';
import { LaterChanges } from '../push/later-changes.js';
import { PeriodFields } from '../push/period-fields.js';
import { askable, senderAs, settable } from '../push/rights.js';
import { firstDate, nextChange, sliceAt, type Subject } from '../push/subject.js';
import { ValuesField } from '../push/values-field.js';
import { t } from '../text/language.js';

interface Props {
  subject: Subject;
  from?: string;
  /** The Stammdaten with which the form starts, as paths with commas between them. A path may lead into a Stammdatum. */
  wanted?: string;
}

/** A change of any Stammdaten of one object, for one period and in the name of one Verantwortlicher. */
export function PushForm({ subject, from: preset, wanted = '' }: Props): ReactNode {
  const { viewer } = useHub();
  const navigate = useNavigate();
  const { id, kind } = subject;
  const draftKey = `change ${kind.objekttyp} ${id} ${wanted}`;
  const [draft, setDraft] = useKept<Partial<Form>>(draftKey, {});
  const [asking, setAsking] = useState<Preset>();
  const change = (part: Partial<Form>): void => setDraft({ ...draft, ...part });

  const first = firstDate(subject, preset);
  const { from = first, until = '', edits = editsFor(kind, settable(viewer, subject, first), wanted) } = draft;
  const paths = Object.keys(edits);
  const rolle = paths[0] && responsibleFor(kind, paths[0])[0];
  const sender = draft.sender ?? (rolle ? senderAs(viewer, subject, rolle, from) : '');
  // The box is shown only beside a later change, and takes no effect unseen.
  const overwrites = Boolean(draft.overwrites) && paths.some((path) => nextChange(subject, path, from, until));
  const own = settable(viewer, subject, from);
  const asks = !viewer.operator && askable(viewer, subject, from).some((path) => !own.includes(path));

  return (
    <>
      <ChangeFrame
        name={id}
        draftKey={draftKey}
        read={readForm({ sender, from, until, overwrites, edits }, subject)}
        locate={(place) => [0, place.replace(/^values/, kind.field)]}
        onClear={() => setDraft(undefined)}
      >
        {(errors) => (
          <>
            <div className="form-grid">
              <PeriodFields {...{ from, until, errors }} onChange={change} />
              {viewer.operator && (
                <PartnerField
                  label={t('Im Namen von', 'In the name of')}
                  value={sender}
                  error={errors.get('sender')}
                  onChange={(value) => change({ sender: value })}
                />
              )}
            </div>
            <Divider />
            <ValuesField
              {...{ kind, edits, errors }}
              prefilled={sliceAt(subject, from)?.values}
              choices={own.filter((path) => !rolle || responsibleFor(kind, path).includes(rolle))}
              place="values"
              onChange={(changed) => change({ edits: changed })}
            />
            {own.length === 0 && (
              <Text size="sm">
                {t(
                  'An diesem Tag sind Sie hier für kein Stammdatum verantwortlich.',
                  'On this day you are responsible for no Stammdatum here.',
                )}
              </Text>
            )}
            {asks && (
              <Text size="sm" c="dimmed">
                {t(
                  'Für die übrigen Stammdaten ist ein Partner verantwortlich. Ist dort etwas falsch: ',
                  'A partner is responsible for the other Stammdaten. If one of them is wrong: ',
                )}
                <Anchor component="button" type="button" inherit onClick={() => setAsking({ id, from })}>
                  {t('Anfrage stellen', 'Raise an Anfrage')}
                </Anchor>
              </Text>
            )}
            <LaterChanges
              {...{ subject, overwrites }}
              changes={paths.map((path) => ({ path, from, until }))}
              onChange={(value) => change({ overwrites: value })}
            />
          </>
        )}
      </ChangeFrame>
      <RaiseDrawer
        preset={asking}
        onClose={() => setAsking(undefined)}
        onRaised={(anfrage) => navigate(withParameters('/schiefstaende', { tab: 'anfragen', anfrage }))}
      />
    </>
  );
}

/** Those of `choices` in which the wanted paths lie. A push has one sender, so the first one settles the role. */
function editsFor(kind: Kind, choices: readonly string[], wanted: string): Edits {
  const paths = wanted.split(',').flatMap((path) => choices.find((one) => `${path}.`.startsWith(`${one}.`)) ?? []);
  const ofOneRole = paths.filter((path) => responsibleFor(kind, path).includes(responsibleFor(kind, paths[0]!)[0]!));
  return Object.fromEntries(ofOneRole.map((path) => [path, {}]));
}
