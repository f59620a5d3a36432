import { Button, Checkbox, Group, Paper, Stack } from '@mantine/core';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import type { PlacedProblem } from '../change-sets/problem-groups.js';
import { Confirm, focusFirstFault, Working } from '../change-sets/stage.js';
import { useHub } from '../hub/hub-context.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { useForgetReadiness } from '../hub/use-readiness.js';
import { DateField, faultOfDate } from '../parts/date-field.js';
import { Failure } from '../parts/states.js';
import { t } from '../text/language.js';
import { countedRows, LoadOutcome } from './load-outcome.js';
import { effectOf, previewTable, sendTable, type Load, type LoadReport } from './send-table.js';

/** What marks a form's fields: whether a preview was asked for, and one of each kind of problem that it has found. */
export interface Marking {
  tried: boolean;
  problems: readonly PlacedProblem[];
}

interface Props {
  load: Load;
  /** Whether the fields of the format let a preview be made. */
  isSound: boolean;
  needsDate: boolean;
  /** The fields of the format: above the options, and as `children` among them. */
  fields?(marking: Marking): ReactNode;
  children?: ReactNode;
  headings?: readonly string[];
  onPreview?(): void;
  onLoaded?(): void;
}

/** The options that a table and BO4E share, their preview, and the load of just what was previewed. */
export function LoadForm({
  load,
  isSound,
  needsDate,
  fields,
  children,
  headings = [],
  onPreview,
  onLoaded,
}: Props): ReactNode {
  const { viewer } = useHub();
  const [options, setOptions] = useState({ at: '', send: false, allOrNothing: false, reference: '' });
  const change = (changed: Partial<typeof options>): void => setOptions({ ...options, ...changed });
  const [reason, setReason] = useState('');
  const [tried, setTried] = useState(false);
  const [share, onProgress] = useState(0);
  const forgetReadiness = useForgetReadiness();
  const lacksDate = needsDate && options.at === '';
  const isReady = isSound && !lacksDate && !faultOfDate(options.at);
  const loading = usePreviewed<Load, LoadReport>(
    isReady ? { ...load, parameters: { ...load.parameters, ...options } } : undefined,
    (input, dryRun) => (dryRun ? previewTable(input, onProgress) : sendTable(input, { reason }, { onProgress })),
    ({ changeSetId }) => {
      forgetReadiness();
      if (changeSetId) onLoaded?.();
    },
    { effectOf },
  );
  const { preview, sent, pending } = loading;
  const problems = preview?.problems.map(({ listed }) => listed[0]!) ?? [];
  const outcome = { load, headings };
  const offersForce = options.reference !== '' || problems.some(({ code }) => code === 'CHANGED_SINCE');

  function check(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    setTried(true);
    if (!isReady) return focusFirstFault(event.currentTarget);
    onPreview?.();
    loading.check();
  }

  if (sent?.changeSetId) return <LoadOutcome {...outcome} report={sent} />;
  const rows = countedRows(load, preview?.counts.applied ?? 0);
  return (
    <>
      <form onSubmit={check} inert={pending === 'send'}>
        <Stack gap="sm">
          {fields?.({ tried, problems })}
          <Paper p="md">
            <Stack>
              <Group align="flex-start">
                <DateField
                  label="Stichtag"
                  description={
                    needsDate
                      ? t('Der Tag des Exports', 'The day of the export')
                      : t('Wo ein eigenes Datum fehlt', 'Where there is no other date')
                  }
                  withAsterisk={needsDate}
                  error={tried && lacksDate && t('Ab wann gilt die Datei?', 'From when does it hold?')}
                  w={200}
                  value={options.at}
                  onChange={(at) => change({ at })}
                />
                {children}
              </Group>
              <Stack gap="xs">
                {viewer.can('PUSH') && viewer.sendsFor() && (
                  <Checkbox
                    label={t('Die Marktpartner über jede Änderung informieren', 'Tell the partners of every change')}
                    description={t(
                      'Sonst gelten die Werte als schon mitgeteilt, außer wo sie eine Marktnachricht ersetzen.',
                      'Otherwise the values count as told already, unless they replace a market message.',
                    )}
                    checked={options.send}
                    onChange={({ target }) => change({ send: target.checked })}
                  />
                )}
                <Checkbox
                  label={t('Nur übernehmen, wenn nichts abgelehnt wird', 'Apply only if nothing is rejected')}
                  checked={options.allOrNothing || options.send}
                  disabled={options.send}
                  onChange={({ target }) => change({ allOrNothing: target.checked })}
                />
                {offersForce && (
                  <Checkbox
                    label={t(
                      'Auch Werte zurücksetzen, die seither geändert wurden',
                      'Also put back values that have been changed since',
                    )}
                    description={t(
                      'Das macht neuere Nachrichten und Änderungen zu diesen Zellen rückgängig.',
                      'That undoes newer messages and changes for these cells.',
                    )}
                    checked={options.reference !== ''}
                    onChange={({ target }) => change({ reference: target.checked ? new Date().toISOString() : '' })}
                  />
                )}
              </Stack>
              <Group>
                <Button type="submit" variant={preview ? 'default' : 'filled'} loading={pending === 'preview'}>
                  {t('Vorschau', 'Preview')}
                </Button>
              </Group>
              {pending === 'preview' && (
                <Working label={t('Die Datei wird geprüft', 'Checking the file')} share={share} />
              )}
            </Stack>
          </Paper>
        </Stack>
      </form>
      {sent && <LoadOutcome {...outcome} report={sent} />}
      {preview && (
        <LoadOutcome {...outcome} report={preview} preview outdated={loading.outdated}>
          <Confirm
            label={t(`${rows} übernehmen`, `Apply ${rows}`)}
            reason={reason}
            onReason={setReason}
            pending={pending === 'send'}
            onConfirm={loading.send}
          />
          {pending === 'send' && (
            <Working
              label={t('Wird noch einmal geprüft, dann gespeichert', 'Checking once more, then storing')}
              share={share}
            />
          )}
        </LoadOutcome>
      )}
      {loading.error && <Failure error={loading.error} retry={preview ? loading.send : loading.check} />}
    </>
  );
}
