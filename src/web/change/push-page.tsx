import { Alert, Button, Group, Stack } from '@mantine/core';
import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { hasFormOf } from '../../domain/ids.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { useHub } from '../hub/hub-context.js';
import { useParameters } from '../parts/use-parameters.js';
import { actsAs } from '../push/rights.js';
import { SubjectPage } from '../push/subject-page.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { PushForm } from './push-form.js';

export function PushPage(): ReactNode {
  const { catalogue, viewer } = useHub();
  const [{ from, objekttyp, stammdaten }, set] = useParameters();
  return (
    <SubjectPage
      title={t('Änderung erfassen', 'Enter a change')}
      lead={t(
        'Nur die gewählten Stammdaten ändern sich. Vor dem Senden sehen Sie eine Vorschau.',
        'Only the Stammdaten that you choose change. You see a preview before you send.',
      )}
      icon={Pencil}
      actions={<ShortForms />}
      allowUnknown={actsAs(viewer, 'NB')}
    >
      {(known, id) => {
        // Only the ID of a MaLo and that of a Tranche look alike.
        const fitting = OBJEKTTYPEN.filter((each) => hasFormOf(id, each));
        const chosen = fitting.find((each) => each === objekttyp) ?? fitting[0]!;
        return (
          <Stack>
            {!known && (
              <Alert p="xs" color="orange" role="note">
                <Group justify="space-between">
                  {t(
                    `Diese ID kennt der Hub nicht. Die Änderung legt eine neue ${labelOf(chosen)} an.`,
                    `The hub does not know this ID. The change creates a new ${labelOf(chosen)}.`,
                  )}
                  {fitting
                    .filter((other) => other !== chosen)
                    .map((other) => (
                      <Button key={other} size="xs" variant="default" onClick={() => set({ objekttyp: other })}>
                        {t(`Es ist eine ${labelOf(other)}`, `It is a ${labelOf(other)}`)}
                      </Button>
                    ))}
                </Group>
              </Alert>
            )}
            <PushForm
              subject={known ?? { id, kind: catalogue.get(chosen)!, slices: [] }}
              from={from}
              wanted={stammdaten}
            />
          </Stack>
        );
      }}
    </SubjectPage>
  );
}

/** The short forms that this token can use, for a clerk who has not begun on an object's page. */
function ShortForms(): ReactNode {
  const { viewer } = useHub();
  const [isNb, isMsb] = [actsAs(viewer, 'NB'), actsAs(viewer, 'MSB')];
  const link = (to: string, label: string): ReactNode => (
    <Button component={Link} to={to} variant="default">
      {label}
    </Button>
  );
  return (
    <Group gap="xs">
      {isMsb && link('/zaehlerwechsel', t('Zählerwechsel', 'Meter exchange'))}
      {(isNb || isMsb) && link('/einzug', t('Einzug', 'Move-in'))}
      {isNb && link('/neuanschluss', t('Neuer Anschluss', 'New connection'))}
    </Group>
  );
}
