import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { layoutOfForm, type SectionLayout } from '../../../formats/utilmd/mabis/layout.js';
import { writeGroup } from '../../../formats/utilmd/values/write-group.js';
import { dateSegment, partySegment, segment } from '../../../formats/utilmd/write/frame.js';
import type { Form } from '../../../katalog/mabis/form.js';
import type { RecordValue, Value } from '../../../katalog/value-type.js';

/** The way back from `readForm`: what stands before the first SEQ, and the rest. */
export function writeForm(form: Form, fields: RecordValue): { head: SegmentDraft[]; groups: SegmentDraft[] } {
  const head: SegmentDraft[] = [];
  const groups: SegmentDraft[] = [];
  for (const section of layoutOfForm(form).sections) {
    (section.seq ? groups : head).push(...writeSection(section, fields));
  }
  const party = form.party && (fields[form.party] as string | undefined);
  if (party) groups.push(partySegment('VY', party));
  return { head, groups };
}

export function writeSection(section: SectionLayout, fields: RecordValue, zeitraumId?: string): SegmentDraft[] {
  const { seq, each, when, dates = {}, patterns } = section;
  if (when && !when(fields)) return [];
  const values = each ? ((fields[each] ?? []) as readonly Value[]) : [fields];
  return values.flatMap((value) => {
    const placed = writeGroup(section, [[{ slot: 0, patterns }, value]]);
    const dated = Object.entries(dates).flatMap(([field, qualifier]) => {
      const instant = (value as RecordValue)[field];
      return instant === undefined ? [] : [dateSegment(qualifier, instant as number)];
    });
    if (!seq) return [...dated, ...placed];
    return placed.length > 0 ? [segment('SEQ', seq, zeitraumId ?? ''), ...placed, ...dated] : [];
  });
}
