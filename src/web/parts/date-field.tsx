import { DateInput, type DateInputProps } from '@mantine/dates';
import { Calendar } from 'lucide-react';
import type { ReactNode } from 'react';
import { parseDate } from '../text/format.js';
import { language, t } from '../text/language.js';

/** Its value is a calendar date as text, so the browser's time zone has no say. */
export function DateField(props: DateInputProps): ReactNode {
  return (
    <DateInput
      key={language.get()}
      valueFormat={t('DD.MM.YYYY', 'YYYY-MM-DD')}
      placeholder={t('TT.MM.JJJJ', 'YYYY-MM-DD')}
      dateParser={parseDate}
      locale={language.get()}
      leftSection={<Calendar size={15} />}
      clearButtonProps={{ 'aria-label': t('Datum leeren', 'Clear the date') }}
      ariaLabels={{ previousMonth: t('Voriger Monat', 'Previous month'), nextMonth: t('Nächster Monat', 'Next month') }}
      w={160}
      {...props}
    />
  );
}
