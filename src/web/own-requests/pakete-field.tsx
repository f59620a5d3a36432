import { ActionIcon, Button, Checkbox, Fieldset, Group, Input, NativeSelect, Stack, TextInput } from '@mantine/core';
import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useHub } from '../hub/hub-context.js';
import type { Marks } from '../push/draft.js';
import { LeafField } from '../push/leaf-field.js';
import { t } from '../text/language.js';
import { optionsOf } from '../text/names.js';
import {
  eigenschaftenOf,
  MAX_PAKETE,
  produkteFor,
  produktOf,
  wertLabelOf,
  wertType,
  type PaketDraft,
  type ProduktDraft,
} from './pakete.js';

interface Props {
  pakete: readonly PaketDraft[];
  generates: boolean;
  marks: Marks;
  onChange(pakete: readonly PaketDraft[]): void;
}

/** The Produktpakete of an Anmeldung, the best first. */
export function PaketeField({ pakete, generates, marks, onChange }: Props): ReactNode {
  const small = { size: 'xs', variant: 'light', leftSection: <Plus size={14} /> };
  return pakete.map((paket, index) => {
    const path = `produktpakete[${index}]`;
    const { produkte } = paket;
    const lacksProdukt = marks.get(path) && !marks.get(`${path}.produkte`) && !marks.get(`${path}.bilanzkreis`);
    const change = (part: Partial<PaketDraft>): void => onChange(pakete.with(index, { ...paket, ...part }));
    return (
      <Fieldset
        key={index}
        legend={pakete.length > 1 ? `Produktpaket, ${t('Priorität', 'priority')} ${index + 1}` : 'Produktpaket'}
      >
        <Stack gap="xs">
          {index > 0 && (
            <TextInput
              w={260}
              label={t('Abweichender Bilanzkreis', 'Another Bilanzkreis')}
              value={paket.bilanzkreis}
              error={marks.get(`${path}.bilanzkreis`)}
              onChange={({ target }) => change({ bilanzkreis: target.value })}
            />
          )}
          {produkte.map((produkt, place) => (
            <Produkt
              key={place}
              {...{ produkt, generates, marks }}
              path={`${path}.produkte[${place}]`}
              onChange={(changed) =>
                change({ produkte: changed ? produkte.with(place, changed) : produkte.toSpliced(place, 1) })
              }
            />
          ))}
          {(produkte.length > 0 || !paket.vollumfaenglich) && (
            <Checkbox
              label={t(
                'Nur bestätigen, wenn alle Produkte umsetzbar sind',
                'Confirm it only if all its products can be met',
              )}
              checked={paket.vollumfaenglich}
              onChange={({ target }) => change({ vollumfaenglich: target.checked })}
            />
          )}
          {lacksProdukt && (
            <Input.Error data-marked tabIndex={-1}>
              {t(
                'Diesem Paket fehlt ein Produkt. Erzeugung braucht die Veräußerungsform, und die Marktprämie auch den Vergütungsempfänger. Tranchengröße und ruhende Marktlokation stehen in jedem Paket oder in keinem.',
                'This Produktpaket lacks a product. Generation needs the Veräußerungsform, and the Marktprämie also the Vergütungsempfänger. Tranchengröße and ruhende Marktlokation stand in each Produktpaket or in none.',
              )}
            </Input.Error>
          )}
          <Group gap="xs">
            <Button {...small} onClick={() => change({ produkte: [...produkte, produktOf('')] })}>
              {t('Produkt hinzufügen', 'Add a product')}
            </Button>
            {index === pakete.length - 1 && pakete.length < MAX_PAKETE && (
              <Button {...small} variant="subtle" onClick={() => onChange([...pakete, paket])}>
                {t('Nachrangiges Paket', 'A fallback Produktpaket')}
              </Button>
            )}
            {index > 0 && (
              <Button size="xs" variant="subtle" color="gray" onClick={() => onChange(pakete.toSpliced(index, 1))}>
                {t('Paket entfernen', 'Remove this Produktpaket')}
              </Button>
            )}
          </Group>
        </Stack>
      </Fieldset>
    );
  });
}

function Produkt(
  props: Pick<Props, 'generates' | 'marks'> & {
    produkt: ProduktDraft;
    path: string;
    onChange(produkt?: ProduktDraft): void;
  },
): ReactNode {
  const { schema } = useHub();
  const { produkt, path, generates, marks, onChange } = props;
  const [eigenschaften, wertLabel] = [eigenschaftenOf(produkt), wertLabelOf(produkt)];
  // A product that was chosen for another kind of Lokation stays in sight, and the hub marks it.
  const names = new Set([...produkteFor(generates), ...(produkt.name ? [produkt.name] : [])]);
  const isMarkedWithin = marks.get(`${path}.eigenschaft`) ?? marks.get(`${path}.wert`);
  return (
    <Group align="flex-start" gap="xs">
      <NativeSelect
        w={280}
        withAsterisk
        label={t('Produkt', 'Product')}
        data={['', ...optionsOf([...names])]}
        value={produkt.name}
        error={marks.get(`${path}.name`) ?? (!isMarkedWithin && marks.get(path))}
        onChange={({ target }) => onChange(produktOf(target.value as ProduktDraft['name']))}
      />
      {eigenschaften.length > 0 && (
        <NativeSelect
          w={240}
          withAsterisk
          label={t('Eigenschaft', 'Property')}
          data={['', ...optionsOf(eigenschaften)]}
          value={produkt.eigenschaft}
          error={marks.get(`${path}.eigenschaft`)}
          onChange={({ target }) => onChange({ ...produkt, eigenschaft: target.value })}
        />
      )}
      {wertLabel && (
        <LeafField
          label={wertLabel}
          type={wertType(schema)}
          place={`${path}.wert`}
          draft={produkt.wert}
          errors={marks}
          onChange={(wert) => onChange({ ...produkt, wert: wert as string })}
        />
      )}
      <ActionIcon
        mt={25}
        size="input-sm"
        variant="subtle"
        color="gray"
        aria-label={t('Produkt entfernen', 'Remove the product')}
        onClick={() => onChange()}
      >
        <Trash2 size={16} />
      </ActionIcon>
    </Group>
  );
}
