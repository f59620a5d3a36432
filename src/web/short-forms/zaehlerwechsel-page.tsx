import { Fieldset, NativeSelect, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Gauge } from 'lucide-react';
import type { ReactNode } from 'react';
import { useHub } from '../hub/hub-context.js';
import { useKept } from '../hub/use-kept.js';
import type { Fields } from '../hub/values.js';
import { Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { ChangeFrame } from '../push/change-frame.js';
import { DraftField } from '../push/draft-field.js';
import { withChange } from '../push/edits.js';
import { loadSubject } from '../push/load-subject.js';
import { PeriodFields } from '../push/period-fields.js';
import { checkRole, senderAs } from '../push/rights.js';
import { SubjectPage } from '../push/subject-page.js';
import { firstDate, sliceAt, type Subject } from '../push/subject.js';
import { t } from '../text/language.js';
import { fieldLabelOf } from '../text/names.js';
import { AtMesslokation, loadLinked } from './linked.js';
import {
  DIGITS,
  newZaehler,
  readZaehlerwechsel,
  zaehlerIn,
  zaehlerType,
  type Zaehlerwechsel,
} from './zaehlerwechsel.js';

export function ZaehlerwechselPage(): ReactNode {
  return (
    <SubjectPage
      title={t('Zählerwechsel', 'Meter exchange')}
      lead={t(
        'Zählwerke, Wandler und alles Weitere, das am alten Zähler hängt, gehen auf den neuen über.',
        'The registers, the transformers and all else that refers to the old meter pass to the new one.',
      )}
      icon={Gauge}
      objekttypen={['MESSLOKATION', 'MARKTLOKATION']}
    >
      {(subject) => subject && <AtMesslokation subject={subject}>{(melo) => <WithMalos melo={melo} />}</AtMesslokation>}
    </SubjectPage>
  );
}

function WithMalos({ melo }: { melo: Subject }): ReactNode {
  const { catalogue } = useHub();
  const query = useQuery({
    queryKey: ['lokation', melo.id, 'served'],
    queryFn: async () => Promise.all((await loadLinked(melo.id)).map((id) => loadSubject(catalogue, id))),
  });
  return <Loaded query={query}>{(malos) => <Form melo={melo} malos={malos.filter((malo) => malo !== null)} />}</Loaded>;
}

function Form({ melo, malos }: { melo: Subject; malos: readonly Subject[] }): ReactNode {
  const { viewer } = useHub();
  const [parameters] = useParameters();
  const draftKey = `zaehlerwechsel ${melo.id}`;
  const [draft, setDraft] = useKept<Partial<Zaehlerwechsel>>(draftKey, {});
  const change = (part: Partial<Zaehlerwechsel>): void => setDraft({ ...draft, ...part });
  const from = draft.from ?? firstDate(melo, parameters.from);
  const values = sliceAt(melo, from)?.values;
  const numbers = zaehlerIn(values).map(({ geraetenummer }) => String(geraetenummer));
  const old = numbers.find((number) => number === draft.old) ?? numbers[0] ?? '';
  const sender = senderAs(viewer, melo, 'MSB', from);
  const form = { vorkommastellen: '', nachkommastellen: '', ...draft, from, old, sender };
  const read = readZaehlerwechsel(form, melo, malos);
  checkRole(melo, 'MSB', form, read.faults);
  const zaehler = newZaehler(melo.kind, values, form);
  const zaehlwerke = ((values?.zaehlwerke ?? []) as Fields[])
    .map((one, index) => ({ ...one, index }) as Fields)
    .filter((one) => one.zaehler === old);

  function locate(place: string): [number, string] {
    const inList = DIGITS.some((name) => name === place)
      ? `zaehlwerke.${String(zaehlwerke[0]?.index)}.${place}`
      : place.replace(/^zaehler/, `zaehler.${numbers.indexOf(old)}`);
    return [0, `messlokation.${inList}`];
  }

  return (
    <ChangeFrame name={`Zählerwechsel ${melo.id}`} {...{ draftKey, read, locate }} onClear={() => setDraft(undefined)}>
      {(errors) => (
        <>
          <div className="form-grid">
            <PeriodFields
              label={t('Neuer Zähler ab', 'New meter from')}
              from={from}
              errors={errors}
              onChange={change}
            />
            <NativeSelect
              label={t('Ausgebauter Zähler', 'Meter taken out')}
              data={numbers}
              value={old}
              error={errors.get('old')}
              onChange={(event) => change({ old: event.currentTarget.value })}
            />
          </div>
          <DraftField
            label={t('Neuer Zähler', 'New meter')}
            type={zaehlerType(melo.kind)}
            place="zaehler"
            draft={zaehler}
            errors={errors}
            onChange={(changed) => change({ edit: withChange(draft.edit, zaehler, changed) })}
          />
          {zaehlwerke.length > 0 && (
            <Fieldset legend={t('Zählwerke, die übergehen', 'Registers that pass over')}>
              <Text size="sm" mb="xs">
                {zaehlwerke.map(({ obisKennzahl }) => obisKennzahl).join(', ')}
              </Text>
              <div className="form-grid">
                {DIGITS.map((name) => (
                  <TextInput
                    key={name}
                    label={fieldLabelOf('Zaehlwerk', name)}
                    placeholder={`${t('wie bisher', 'as before')}: ${[...new Set(zaehlwerke.map((one) => one[name] ?? '–'))].join(', ')}`}
                    value={form[name]}
                    error={errors.get(name)}
                    onChange={(event) => change({ [name]: event.currentTarget.value })}
                  />
                ))}
              </div>
            </Fieldset>
          )}
        </>
      )}
    </ChangeFrame>
  );
}
