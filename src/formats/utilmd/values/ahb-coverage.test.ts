import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeWithShared } from '../../../../test/support/shared.js';
import { readTsv, segmentsOf, textOf, VALUE_CHANGES } from '../../../../test/support/values.js';
import { FOREVER } from '../../../domain/period.js';
import type { Quality } from '../../../katalog/groups.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { readFile } from '../read/read-file.js';
import { readValues } from './read-values.js';
import { QUALITY_OF } from './split-groups.js';
import { writeValues } from './write-values.js';

interface Slot {
  element: number;
  index: number;
  /** The data element's codes, or one sample of free text. */
  texts: string[];
}
interface TableSegment {
  tag: string;
  name: string;
  slots: Slot[];
}

/** Rows of the S2.2 tables that hold no data element at all, left by reading them from PDF. */
const S22_ARTEFACTS = ['CAV Verbrauchsart', 'DTM Verwendung der Daten ab'];

/** What the tables leave open: a sample for a data element, by tag and by the names of segment and element. */
const SAMPLES: [RegExp, string][] = [
  [/^DTM.*(Turnus|TerminderNetz)/, '0301'],
  [/^DTM.*Nächste/, '2027'],
  [/^CAV Zeitreihentyp/, 'SLS'],
  [/^CCI Referenzprofil/, 'Z05'],
  [/^RFF.*NNE/, 'JA'],
  [/^RFF.*IDderSteuerbaren/, 'C0000000011'],
  [/^RFF.*IDderNetzlokation/, 'E0000000019'],
  [/^RFF.*IDderTranche/, '51238696781'],
  [/MP-ID$/, '9900000000011'],
];

/** The codes to take in place of a table's first: details stand under ZA6 only, and our sample date is a day. */
const FIRST_CHOICE = ['ZA6', '106'];

describeWithShared('ahb', 'the AHB tables', (folder) => {
  const positions = readTsv(`${folder}/element-positions.tsv`);

  /** The segments of a use case that hold data, and the names of those that are artefacts. */
  function readTable(pid: string, version: FormatVersion) {
    const all: TableSegment[] = [];
    let previous = '';
    for (const line of JSON.parse(readFileSync(`${folder}/${version}/${pid}.json`, 'utf8')).lines) {
      const { line_type: kind, segment_code: tag, data_element: id, value_pool_entry: code } = line;
      if (kind === 'segment') all.push({ tag, name: line.section_name, slots: [] });
      const segment = all.at(-1);
      if (segment && id) {
        const places = positions.filter((row) => row.segment === tag && row.data_element === id);
        const sample = SAMPLES.find(([name]) => name.test(`${tag} ${(segment.name + line.name).replace(/\s/g, '')}`));
        // The MSB's two type codes stand under one heading, and the PIA's further elements are in no table.
        const isNext = id === previous && (!code || (id === '7110' && code === 'Z19'));
        const place = places[isNext ? 1 : 0];
        if (code && id === previous && !isNext) segment.slots.at(-1)!.texts.push(code);
        else if (place) {
          segment.slots.push({
            element: +place.element! - 1,
            index: +place.component! - 1,
            texts: [code || (sample?.[1] ?? '1')],
          });
        } else if (tag === 'PIA') {
          // The PIA has one element each for the NB, the LF and, but at a Netzlokation, the ÜNB.
          for (const element of /Netzlokation/.test(segment.name.replace(/\s/g, '')) ? [2, 3] : [2, 3, 4])
            segment.slots.push({ element, index: 1, texts: ['V15'] }, { element, index: 2, texts: [code] });
        }
      }
      previous = id;
    }
    const body = all.slice(all.findIndex(({ tag }) => tag === 'IDE')).filter(({ tag }) => tag !== 'UNT');
    const isFrame = ({ tag, slots }: TableSegment) =>
      ['IDE', 'STS', 'LOC'].includes(tag) ||
      /^(RFF(Z13|TN|Z4[789]|Z5[345])|DTMZ2[56]|FTXACB)$/.test(tag + slots[0]?.texts[0]);
    return {
      artefacts: body
        .filter((segment) => segment.slots.length === 0 && !isFrame(segment))
        .map(({ tag, name }) => `${tag} ${name.replace(/\s+/g, ' ')}`),
      segments: body.filter((segment) => segment.slots.length > 0 && !isFrame(segment)),
    };
  }

  const changeOf = (pid: string) => VALUE_CHANGES.find(({ answerPid }) => answerPid === pid)?.pid ?? pid;
  const opens = ({ tag, slots }: TableSegment) =>
    tag === 'SEQ' || tag === 'NAD' || (tag === 'RFF' && /Z5[012]/.test(slots[0]!.texts[0]!));

  function render({ tag, slots }: TableSegment, chosen?: Slot, code?: string) {
    const elements: string[][] = [];
    for (const slot of slots) {
      const preferred = slot.texts.find((text) => FIRST_CHOICE.includes(text));
      (elements[slot.element] ??= [])[slot.index] = slot === chosen ? code! : (preferred ?? slot.texts[0]!);
    }
    return textOf({
      tag,
      elements: Array.from(elements, (components) => Array.from(components ?? [''], (text) => text ?? '')),
    });
  }

  const optionsFor = (pid: string, version: FormatVersion, quality: Quality) => ({
    pid,
    version,
    quality,
    recipient: '9900000000028',
    zeitraumIds: [changeOf(pid) === '55691' ? '' : '1'],
    periods: new Map([['1', { from: 0, until: FOREVER }]]),
    decimalMark: '.',
  });

  const useCases = VALUE_CHANGES.flatMap(({ pid, answerPid, version }) =>
    [pid, answerPid!].map((each) => ({ pid: each, version })),
  );

  test.each(useCases)('every segment and code of $pid $version has a place', ({ pid, version }) => {
    const { segments, artefacts } = readTable(pid, version);
    if (pid === changeOf(pid))
      expect(artefacts.filter((name) => version === 'S2.1' || !S22_ARTEFACTS.includes(name))).toEqual([]);
    expect(segments.length).toBeGreaterThan(0);
    const unplaced = new Set<string>();
    let opener: TableSegment | undefined;
    let head: TableSegment | undefined;
    for (const segment of segments) {
      if (opens(segment)) opener = segment;
      const isChild = segment.tag === 'CAV' || segment.tag === 'COM';
      if (!isChild) head = segment;
      for (const qualifier of opener?.slots[0]!.texts ?? ['']) {
        const quality = QUALITY_OF.get(`${opener?.tag}+${qualifier}`) ?? 'GUELTIG';
        const above = [
          ...(opener ? [render(opener, opener.slots[0], qualifier)] : []),
          ...(isChild ? [render(head!)] : []),
        ];
        for (const slot of segment.slots) {
          for (const code of slot.texts) {
            const own = render(segment, slot, code).replace(/^(SEQ|NAD)\+\w+/, `$1+${qualifier}`);
            // A PIA+Z03 says that there is no article.
            const texts = segment === opener ? [own] : [...above, own.replace(/^(PIA\+Z03).*/, '$1')];
            // In a 55613 or 55674 one table serves the valid and the informative group, and only that has the MSB.
            if (/^556(13|74)/.test(pid) && own.startsWith('CAV+Z91') && quality === 'GUELTIG') continue;
            const { problems } = readValues(segmentsOf(texts), optionsFor(pid, version, quality));
            if (problems.some((problem) => problem.code === 'UNMAPPED_SEGMENT')) unplaced.add(texts.join(' > '));
          }
        }
      }
    }
    expect([...unplaced]).toEqual([]);
  });

  test.each(VALUE_CHANGES)('a $pid $version with every segment is written back as it was', ({ pid, version }) => {
    const texts = readTable(pid, version)
      .segments.map((segment) => render(segment))
      // Two segments exclude others of the table: "no product", and the MSB of the informative group.
      .filter((text) => text !== 'CCI+11++ZF6' && !(/^556(13|74)/.test(pid) && text.startsWith('CAV+Z91')))
      .map((text) => text.replace(/::9$/, '::293'));
    const options = optionsFor(pid, version, 'GUELTIG');
    const { values, problems } = readValues(segmentsOf(texts), options);
    expect(problems).toEqual([]);
    const written = writeValues(values, { ...options, order: '1/1' });
    expect([...written.texts, ...written.references, ...written.groups].map(textOf)).toEqual(texts);
  });
});

describeWithShared('messages', 'the sample messages', (folder) => {
  test('have no segment without a place, and no value that cannot be read', async () => {
    const found: string[] = [];
    for (const file of readdirSync(folder).filter((name) => VALUE_CHANGES.some(({ pid }) => name.startsWith(pid)))) {
      for await (const { vorgaenge } of readFile(readFileSync(`${folder}/${file}`), {
        idCheck: 'warn',
        now: Date.now(),
      })) {
        const problems = vorgaenge.flatMap((vorgang) => vorgang.problems);
        found.push(
          ...problems
            .filter(({ code }) => /UNMAPPED|INVALID_VALUE|UNKNOWN_ZEITRAUM/.test(code))
            .map(({ segment, message }) => `${file} ${segment} ${message}`),
        );
      }
    }
    expect(found).toEqual([]);
  });
});
