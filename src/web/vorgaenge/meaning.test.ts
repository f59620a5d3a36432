import { expect, test } from 'vitest';
import { answerCodesIn, factsIn, parse } from './meaning.js';
import { faultyIn, serviceAnswerIn } from './service.js';

const segmentsOf = (text: string) => parse(text.split(/(?<=')\s+/));

const ANMELDUNG = segmentsOf(`IDE+24+A1' DTM+92:202701312300?+00:303' STS+7++E03+ZW4' LOC+Z16+10000000025'
  RFF+Z13:55001' SEQ+Z79+1' PIA+5+9991000002082:Z11' CCI+Z66' CAV+ZV4:::11XDEMO-C------Y'
  SEQ+Z79+1' PIA+5+9991000002397:Z11' CCI+Z66' CAV+ZV4:::3500.5' SEQ+Z01' CCI+++Z18'
  NAD+Z09+++Beispiel:Max::::Z01' NAD+Z04+++Beispiel:Max::::Z01+Sonnenweg::7+Musterstadt++00001+DE'`);

test('an Anmeldung tells its German day, its reason, its customer and its products', () => {
  expect(Object.fromEntries(factsIn(ANMELDUNG, true))).toEqual({
    Beginn: '01.02.2027',
    Transaktionsgrund: 'Wechsel',
    'Gilt für': 'verbrauchende Marktlokation',
    Kunde: 'Max Beispiel',
    Haushaltskunde: 'Nein',
    Korrespondenzanschrift: 'Sonnenweg 7, 00001 Musterstadt',
    Produkte: 'Bilanzkreis: 11XDEMO-C------Y; Jahresverbrauchsprognose: 3.500,5 kWh',
  });
});

test('an answer is read with the separators of its file', () => {
  const segments = parse(['IDE*24*B1~', 'STS*E01**A07|E_0622~', 'RFF*TN|A1~'], ['UNB*UNOC|3~']);
  expect(answerCodesIn(segments)).toMatchObject([{ code: 'A07', ebd: 'E_0622' }]);
  expect(factsIn(segments, true)).toEqual([['Bezieht sich auf Vorgang', 'A1']]);
});

test("an APERAK's faults mark the segment that they quote, and the one with the value that they name", () => {
  const aperak = serviceAnswerIn(
    segmentsOf(`BGM+313+X' ERC+Z10' FTX+ABO+++10000000025' RFF+TN:A1'
      ERC+Z39' FTX+Z02+++Transaktionsgrund:STS?+7?+?+E03?+ZW4' ERC+Z29' FTX+Z02+++Vertragsende'
      ERC+Z41' FTX+Z02+++Nachrichtendatum:DTM?+137?:209901010000???+00?:303'`),
  )!;
  expect(aperak).toMatchObject({
    accepted: false,
    faults: [{ code: 'Z10' }, { code: 'Z39' }, { place: 'Vertragsende' }, { code: 'Z41' }],
  });
  const headerSegments = ["UNB+UNOC:3'", "DTM+137:209901010000?+00:303'", "NAD+MS+9900000000110::293'"];
  const segments = ANMELDUNG.map(({ text }) => text);
  expect(faultyIn({ headerSegments, segments }, aperak.faults)).toEqual([-2, 2, 3]);
  expect(serviceAnswerIn(ANMELDUNG)).toBeUndefined();
});
