import { Text } from '@mantine/core';
import { DoorOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { useHub } from '../hub/hub-context.js';
import { useKept } from '../hub/use-kept.js';
import { useParameters } from '../parts/use-parameters.js';
import { ChangeFrame } from '../push/change-frame.js';
import { DraftField } from '../push/draft-field.js';
import type { Marks } from '../push/draft.js';
import { withChange } from '../push/edits.js';
import { inputTypeAt } from '../push/form.js';
import { LaterChanges } from '../push/later-changes.js';
import { PeriodFields } from '../push/period-fields.js';
import { actsAs, checkRole, senderAs } from '../push/rights.js';
import { SubjectPage } from '../push/subject-page.js';
import { firstDate, type Subject } from '../push/subject.js';
import { t } from '../text/language.js';
import { readEinzug, shownPart, sideOf, type Einzug, type Part } from './einzug.js';
import { AtMesslokation } from './linked.js';

export function EinzugPage(): ReactNode {
  const { viewer } = useHub();
  const [isNb, isMsb] = [actsAs(viewer, 'NB'), actsAs(viewer, 'MSB')];
  return (
    <SubjectPage
      title={t('Einzug', 'Move-in')}
      lead={t(
        'Der neue Kunde gilt ab dem Einzug. Vom bisherigen wird nichts übernommen.',
        'The new customer holds from the move-in. Nothing of the former one is carried over.',
      )}
      icon={DoorOpen}
      objekttypen={isMsb ? ['MARKTLOKATION', 'MESSLOKATION'] : ['MARKTLOKATION']}
    >
      {(subject) =>
        subject &&
        (isNb ? (
          <Form subject={subject} />
        ) : (
          <AtMesslokation subject={subject}>{(melo) => <Form subject={melo} />}</AtMesslokation>
        ))
      }
    </SubjectPage>
  );
}

function Form({ subject }: { subject: Subject }): ReactNode {
  const { viewer } = useHub();
  const [parameters] = useParameters();
  const { id, kind } = subject;
  const { rolle, kunde, kontakt } = sideOf(subject);
  const draftKey = `einzug ${id}`;
  const [draft, setDraft] = useKept<Partial<Einzug>>(draftKey, {});
  const change = (part: Partial<Einzug>): void => setDraft({ ...draft, ...part });
  const { from = firstDate(subject, parameters.from), overwrites = false, edits = {} } = draft;
  const form = { from, overwrites, edits, sender: senderAs(viewer, subject, rolle, from) };
  const read = readEinzug(form, subject);
  checkRole(subject, rolle, form, read.faults);

  function field(part: Part, label: string, errors: Marks): ReactNode {
    const shown = shownPart(subject, form, part);
    return (
      <DraftField
        {...{ label, errors }}
        type={inputTypeAt(kind, `${kontakt}.${part}`)}
        place={part}
        draft={shown}
        onChange={(changed) => change({ edits: { ...edits, [part]: withChange(edits[part], shown, changed) } })}
      />
    );
  }

  return (
    <ChangeFrame
      name={`Einzug ${id}`}
      {...{ draftKey, read }}
      locate={(place) => [0, `${kind.field}.${kontakt}.${place}`]}
      onClear={() => setDraft(undefined)}
    >
      {(errors) => (
        <>
          <div className="form-grid">
            <PeriodFields label={t('Einzug am', 'Moves in on')} from={from} errors={errors} onChange={change} />
            {field('name', t('Neuer Kunde', 'New customer'), errors)}
            {field('anschrift', t('Seine Postanschrift', 'Its postal address'), errors)}
            {field('telefon', t('Telefon', 'Telephone'), errors)}
            {field('email', t('E-Mail', 'E-mail'), errors)}
          </div>
          <LaterChanges
            {...{ subject, overwrites }}
            changes={[{ path: kunde, from }]}
            onChange={(value) => change({ overwrites: value })}
          />
          <Text size="sm" c="dimmed">
            {rolle === 'NB'
              ? t(
                  'Das ändert den Kunden des Netzbetreibers. Der Lieferant nennt seinen mit der Anmeldung, der MSB seinen an der Messlokation. Anschlussnehmer und Hausverwalter bleiben.',
                  "This changes the grid operator's customer. The supplier names its own with the Anmeldung, and the MSB at the Messlokation. The owner and the property manager stay.",
                )
              : t(
                  `Das ändert an ${id} den Kunden des Messstellenbetreibers. Er erhält auch die Ablesekarte.`,
                  `This changes the meter operator's customer at ${id}, who also gets the reading card.`,
                )}
          </Text>
        </>
      )}
    </ChangeFrame>
  );
}
