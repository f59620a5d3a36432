import { ARBEIT, EINHEIT } from '../common-types.js';
import { ALL_BUT_NB, declare, EVERY_MSB, inGroup, LF, LF_ERZEUGEND, NB, rights, UENB } from '../declare-stammdaten.js';
import { AMOUNT, checked, codes, list, optional, record, required, text } from '../declare.js';
import { all, consuming, inPid, is, listOf, not, oneOf, whole } from '../muss-conditions.js';
import { MUSS, mussAnd, mussOnlyIf, type RuleValues, type Test } from '../muss-rule.js';

const onProfiles = is('prognosegrundlage', 'PROFILE');
/** The MaLo is balanced on one of these kinds of profile, as the recipient is told. */
const profile =
  (...details: string[]): Test =>
  (_, setting) =>
    onProfiles(setting.values, setting) &&
    is(setting.pid === '55613' ? 'prognosedetailUenb' : 'prognosedetails', ...details)(setting.values, setting);
export const [slp, tlp] = [profile('SLP_SEP'), profile('TLP_TEP')];
const withReference = profile('TEP_MIT_REFERENZMESSUNG');

const MENGE_IN: Readonly<Record<string, string>> = {
  SPEZIFISCHE_ARBEIT: 'KWH_PRO_KELVIN',
  ANGEPASSTE_ARBEIT: 'KWH',
  LEISTUNG: 'KW',
};

const fitsDirection = oneOf(({ art }, { pid }) => {
  const kind = String(art).startsWith('STANDARD') ? 'STANDARD' : 'TAGESPARAMETER_';
  return pid !== '55628' && [`${kind}${pid === '55672' ? 'EINSPEISEPROFIL' : 'LASTPROFIL'}`];
});
const synthetischIfDue = oneOf((_, { pid, values }) => {
  const due = pid === '55613' || pid === '55672' || (pid === '55126' && values.aggregationsverantwortung === 'UENB');
  return due && ['SYNTHETISCH'];
});
const fitsProfile = oneOf((own, setting) => [
  'SPEZIFISCHE_ARBEIT',
  ...(setting.pid === '55672' ? [] : ['ANGEPASSTE_ARBEIT']),
  ...(withReference(own, setting) ? ['LEISTUNG'] : []),
]);

const PROGNOSEDETAIL = codes('Prognosedetail', {
  SLP_SEP: ['E02', 'A standard profile.'],
  TLP_TEP: ['E14', 'A profile that depends on a daily parameter.'],
  TEP_MIT_REFERENZMESSUNG: 'Z36',
});

const PROFILART = codes('Profilart', {
  STANDARDLASTPROFIL: 'Z02',
  TAGESPARAMETER_LASTPROFIL: 'Z03',
  STANDARDEINSPEISEPROFIL: 'Z04',
  TAGESPARAMETER_EINSPEISEPROFIL: 'Z05',
});

function profil(...allowed: (keyof typeof PROFILART.values)[]) {
  return record('Profil', 'A normalised load or feed-in profile.', {
    art: checked(required(['Profilart', 'Kind of profile'], { ...PROFILART, allowed }), fitsDirection),
    verfahren: optional(
      ['Profilverfahren', 'Profile method', 'Lastprofilverfahren'],
      codes('Profilverfahren', { SYNTHETISCH: 'E01', ANALYTISCH: 'Z10' }),
      mussAnd(synthetischIfDue),
    ),
    code: optional(
      [
        'Lastprofil',
        'Profile',
        'Profil',
        'Profilcode',
        'Profilbezeichnung',
        'Standardlastprofil',
        'SLP',
        'SLP-Profil',
        'SLP-Typ',
        'Einspeiseprofil',
      ],
      text(3),
      MUSS,
      "The NB's name for the profile, such as H0.",
    ),
  });
}

export const STANDARDPROFIL = profil('STANDARDLASTPROFIL', 'STANDARDEINSPEISEPROFIL');
export const TAGESPARAMETER_PROFIL = profil('TAGESPARAMETER_LASTPROFIL', 'TAGESPARAMETER_EINSPEISEPROFIL');

export const TAGESPARAMETER_MENGE = record('TagesparameterMenge', 'Energy or power by which a TLP or TEP is scaled.', {
  art: checked(
    required(
      ['Art', 'Kind'],
      codes('TagesparameterMengenart', { SPEZIFISCHE_ARBEIT: '265', ANGEPASSTE_ARBEIT: 'Z08', LEISTUNG: 'Z10' }),
    ),
    fitsProfile,
  ),
  wert: required(['Wert', 'Value'], AMOUNT),
  einheit: checked(
    required(['Einheit', 'Unit'], EINHEIT),
    oneOf(({ art }) => [MENGE_IN[art as string]!]),
  ),
});

export const TAGESPARAMETER_QUELLE = record('TagesparameterQuelle', 'Where the daily temperature comes from.', {
  art: required(['Art', 'Kind'], codes('TagesparameterQuellenart', { TEMPERATURMESSSTELLE: 'Z99', KLIMAZONE: 'ZA0' })),
  kennung: optional(['Kennung', 'ID'], text(17), MUSS, 'The ID of the weather station or climate zone.'),
  dienstanbieter: optional(
    ['Dienstanbieter', 'Weather service'],
    text(17),
    mussOnlyIf(is('vergebenVon', 'BDEW')),
    'The weather service, by its code in the Codeliste der Temperaturanbieter.',
  ),
  vergebenVon: optional(
    ['Vergeben von', 'Issued by'],
    codes('Codevergabestelle', { NETZBETREIBER: '89', BDEW: '293' }),
    MUSS,
  ),
});

const TO_LF = { ...rights(NB, LF), pids: ['55126', '55672'] };
const TO_LF_AND_MSB = { ...rights(NB, LF, EVERY_MSB), pids: ['55126', '55628', '55672'] };
const TO_ALL = { ...rights(NB, ALL_BUT_NB), pids: ['55126', '55613', '55628', '55672'] };

/** The Stammdaten on how a Marktlokation's energy is forecast and aggregated. */
export const PROGNOSE = declare('MARKTLOKATION', {
  tagesparameterMengen: {
    names: ['Tagesparameter-Mengen', 'Quantities for a daily parameter', 'TLP-Menge'],
    description: 'The energy or power of a Marktlokation on a TLP or TEP.',
    type: list(TAGESPARAMETER_MENGE),
    ...TO_LF_AND_MSB,
    perSupply: true,
    muss: mussOnlyIf(all(profile('TLP_TEP', 'TEP_MIT_REFERENZMESSUNG'), whole)),
    utilmd: inGroup('SEQ+Z01', 'QTY+{art}:{wert}:{einheit}'),
  },
  veranschlagteJahresmenge: {
    names: [
      'Jahresverbrauchsprognose',
      'Expected annual energy',
      'Veranschlagte Jahresmenge',
      'JVP',
      'Jahresverbrauch',
      'Jahresprognose',
      'Jahresmenge',
      'Jahresarbeit',
      'Prognosemenge',
      'Verbrauchsprognose',
      'Prognoseverbrauch',
    ],
    description: 'The energy expected in a year, for a Marktlokation on a standard profile.',
    type: ARBEIT,
    ...TO_ALL,
    perSupply: true,
    muss: mussOnlyIf(all(slp, whole), (value) =>
      String((value as RuleValues).wert).includes('.') ? 'a whole number of kWh' : undefined,
    ),
    utilmd: inGroup('SEQ+Z01', 'QTY+31:{wert}:{einheit}'),
  },
  aggregationsverantwortung: {
    names: ['Aggregationsverantwortung', 'Aggregation responsibility', 'Aggregationsverantwortlicher'],
    description: 'Who sums the energy up for balancing.',
    type: codes('Aggregationsverantwortung', { NB: 'ZA8', UENB: 'ZA9' }),
    ...TO_LF,
    muss: MUSS,
    utilmd: inGroup('SEQ+Z01', 'CCI+6++{}'),
  },
  prognosegrundlage: {
    names: ['Prognosegrundlage', 'Forecast basis', 'Bilanzierungsgrundlage'],
    description: 'Whether the Marktlokation is balanced on measured values or on profiles.',
    type: codes('Prognosegrundlage', { WERTE: 'ZC0', PROFILE: 'ZA6' }),
    ...TO_ALL,
    pids: [...TO_ALL.pids, '55674'],
    muss: mussAnd(
      oneOf(({ aggregationsverantwortung }, { pid, ergaenzung }) => {
        const onWerteIn55672 = ergaenzung === 'ZW5' || aggregationsverantwortung === 'UENB';
        return (pid === '55674' || (pid === '55672' && onWerteIn55672)) && ['WERTE'];
      }),
    ),
    utilmd: inGroup('SEQ+Z01', 'CCI+++{}'),
  },
  prognosedetails: {
    names: ['Prognosedetails', 'Kinds of profile', 'Prognosedetail', 'Details der Prognosegrundlage'],
    description: 'The kinds of profile on which it is balanced.',
    type: list(PROGNOSEDETAIL),
    ...TO_LF_AND_MSB,
    muss: mussOnlyIf(onProfiles, (value, own, setting) => {
      if (listOf(value).length > 1 && !(listOf(value).length === 2 && slp(own, setting) && tlp(own, setting)))
        return 'a single one, or SLP_SEP with TLP_TEP';
      const allowed = own.aggregationsverantwortung === 'UENB' ? ['SLP_SEP'] : ['SLP_SEP', 'TLP_TEP'];
      return oneOf(() => setting.pid === '55126' && allowed)(value, own, setting);
    }),
    utilmd: inGroup('SEQ+Z01', 'CCI+++ZA6 > CAV+{}'),
  },
  // A 55613 can name SLP/SEP only. As a Stammdatum of its own, that does not shorten the list that the other roles are
  // told.
  prognosedetailUenb: {
    names: ['Prognosedetail für den ÜNB', 'Kind of profile for the TSO'],
    description: 'The kind of profile that the ÜNB is told of.',
    type: { ...PROGNOSEDETAIL, allowed: ['SLP_SEP'] },
    ...rights(NB, UENB),
    pids: ['55613'],
    muss: mussOnlyIf(
      onProfiles,
      oneOf(() => ['SLP_SEP']),
    ),
    utilmd: inGroup('SEQ+Z01', 'CCI+++ZA6 > CAV+{}'),
  },
  standardprofil: {
    names: ['Standardprofil', 'Standard profile'],
    plainFields: true,
    description: 'The SLP or SEP.',
    type: STANDARDPROFIL,
    ...TO_ALL,
    muss: mussOnlyIf(slp),
    utilmd: inGroup('SEQ+Z21', 'CCI+{art}++{verfahren}', 'CCI+Z02/Z04 > CAV+{code}'),
  },
  profilschar: {
    names: ['Profilschar', 'Profile family'],
    description: "The NB's code for the family of profiles, one for each temperature.",
    type: text(3),
    ...TO_LF,
    muss: mussOnlyIf(tlp),
    utilmd: inGroup('SEQ+Z08', 'CCI+++Z12 > CAV+{}'),
  },
  tagesparameterProfil: {
    names: ['Tagesparameter-Profil', 'Daily parameter profile', 'TLP'],
    description: 'The TLP or TEP.',
    type: TAGESPARAMETER_PROFIL,
    ...TO_LF_AND_MSB,
    muss: mussOnlyIf(tlp),
    utilmd: inGroup('SEQ+Z08', 'CCI+{art}++{verfahren}', 'CCI+Z03/Z05 > CAV+{code}'),
  },
  tagesparameterQuelle: {
    names: ['Tagesparameter-Quelle', 'Temperature source', 'Temperaturquelle'],
    description: 'The Klimazone or Temperaturmessstelle of the TLP or TEP.',
    type: TAGESPARAMETER_QUELLE,
    ...TO_LF,
    muss: mussOnlyIf(tlp),
    utilmd: inGroup('SEQ+Z08', 'CCI+{art}++{kennung}:{dienstanbieter}:{vergebenVon}'),
  },
  referenzprofil: {
    names: ['Referenzprofil', 'Reference profile'],
    description: "The NB's code for the reference profile of a TEP mit Referenzmessung.",
    type: text(3),
    ...rights(NB, LF_ERZEUGEND, EVERY_MSB),
    pids: ['55628', '55672'],
    muss: mussOnlyIf(all(withReference, not(all(inPid('55628'), consuming)))),
    utilmd: inGroup('SEQ+Z38', 'CCI+Z05 > CAV+{}'),
  },
});
