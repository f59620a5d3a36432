import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeWithShared } from '../../test/support/shared.js';
import { BUENDELSTRUKTUREN } from './buendelstrukturen.js';

const TYPES: Record<string, string> = {
  MaLo: 'MARKTLOKATION',
  MeLo: 'MESSLOKATION',
  NeLo: 'NETZLOKATION',
  TR: 'TECHNISCHE_RESSOURCE',
};
const codesIn = (text: string) => (text.match(/9992 00000 \d{3} \d/g) ?? []).map((code) => code.replaceAll(' ', ''));

describeWithShared('spec/codeliste-lokationsbuendelstrukturen-1.0.md', 'the Codeliste', (path) => {
  test('has the same 15 structures, row by row', () => {
    const printed: Record<string, Record<string, unknown>> = {};
    let code = '';
    for (const line of readFileSync(path, 'utf8').split('\n')) {
      const [
        struktur = '',
        objektcode = '',
        objekt = '',
        richtung = '',
        ebene,
        flexibel = '',
        anzahl = '',
        ...referenzen
      ] = line.split('\t');
      if (!/^(Starr|Flexibel)$/.test(flexibel.trim())) continue;
      code = codesIn(struktur)[0] ?? code;
      const [, atLeast, min, max = min] = /^(≥?)(\d)(?:-(\w))?/.exec(anzahl)!;
      (printed[code] ??= {})[codesIn(objektcode)[0]!] = {
        objekttyp: TYPES[objekt.split(' ')[0]!],
        richtung: richtung
          .match(/Verbrauch|Erzeugung/g)
          ?.join('_und_')
          .toUpperCase(),
        messfunktion: /Netzübergabe|Hinterschaltung|Differenzmessung/
          .exec(objekt + richtung)?.[0]
          .replace('ü', 'ue')
          .toUpperCase(),
        ebene: Number(ebene),
        min: Number(min),
        max: atLeast || max === 'N' ? undefined : Number(max),
        referenzen: codesIn(referenzen.join()).sort(),
      };
    }
    const ours = BUENDELSTRUKTUREN.map((each) => [
      each.code,
      Object.fromEntries(each.positionen.map(({ objektcode, ...rest }) => [objektcode, { ...rest, rolle: undefined }])),
    ]);
    expect(Object.keys(printed)).toHaveLength(15);
    expect(Object.fromEntries(ours)).toEqual(printed);
  });
});
