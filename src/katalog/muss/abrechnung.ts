import {
  fields,
  generating,
  is,
  itemsOf,
  like,
  MAY,
  may,
  mayIf,
  oneOf,
  type Rule,
  type Rules,
  type Test,
} from './rule.js';

const POSITIVE = like(/[1-9]/, 'above 0');

/** Articles that are billed by time of day come in pairs, and each then names its Zählzeit. */
const byZaehlzeit: Test = ({ artikelId }, { values }) => {
  const ids = itemsOf(values.netznutzungspositionen).map((one) => String(one.artikelId));
  const count = (form: RegExp): number => ids.filter((id) => form.test(id)).length;
  const id = String(artikelId);
  if (/^1-08-[1-5]/.test(id)) return count(/^1-08-[1-5]/) > 1;
  if (/^1-02-0-01[78]$/.test(id)) return true;
  const modul3 = id === '1-02-0-002' && count(/^1-02-0-017$/) > 0 && count(/^1-02-0-018$/) > 0;
  return modul3 || (/^1-02-0-00[234]$/.test(id) && count(/^1-02-0-002$/) > 0 && count(/^1-02-0-00[34]$/) > 0);
};

function percentage(none: Test): Rule {
  return {
    fault(value, own, setting) {
      if (none(own, setting)) return Number(value) === 0 ? undefined : '0';
      return Number(value) > 0 && !/\.\d{3}/.test(String(value)) ? undefined : 'above 0, with at most two decimals';
    },
  };
}

/** What is paid for energy that is fed in, and billed for the grid, for metering and for reactive energy. */
export const ABRECHNUNG: Rules = {
  artDerErzeugung: { when: generating },
  'MARKTLOKATION verguetungsempfaenger': { when: generating },
  veraeusserungsform: { when: generating },
  fernsteuerbarkeit: { when: generating },
  produktDesNetzbetreibers: mayIf(generating),
  landDerFoerderung: mayIf(generating),

  ...fields(['Termin'], may('tag', 'woche', 'bisMonat', 'bisWoche')),
  ...may('verbrauchsaufteilung', 'differenzNetznutzungspositionen', 'messstellenbetriebspositionen'),
  ...fields(['Netznutzungsposition', 'DifferenzNetznutzungsposition'], {
    singulaereBetriebsmittel: MAY,
    tagespreis: { ...MAY, ...POSITIVE },
    artikelId: like(/^\d-\d\d-\d(-\d{3}|-\d{8}(-\d\d)?)?$/, 'a Gruppenartikel-ID or an Artikel-ID, such as 1-02-0-002'),
    gemeinderabatt: like(/^(10|\d(\.\d\d?)?)$/, 'at most 10, with at most two decimals'),
    gruppenartikel: {
      fault: oneOf(({ artikelId }) => [/^\d-\d\d-\d$|^1-08-[25]-\d{8}-\d\d$/.test(String(artikelId))]),
    },
    anzahl: { ...POSITIVE, when: ({ artikelId }) => String(artikelId).startsWith('1-06') },
    zaehlzeitdefinition: { when: byZaehlzeit },
    zaehlzeitregister: { when: byZaehlzeit },
  }),
  'Netznutzung.zahler': { fault: oneOf(({ vertragMit }) => vertragMit === 'LIEFERANT' && ['LIEFERANT']) },
  'Messstellenbetriebsposition.artikelId': like(/^\d-\d\d-\d-\d{3}$/, 'an Artikel-ID, such as 4-01-0-001'),
  'Preisanpassung.prozent': percentage(is('art', 'KEINE')),
  'Abschlag.prozent': percentage(is('gewaehrt', false)),
  'BlindarbeitAbrechnung.zahler': { when: is('findetStatt', true) },
};
