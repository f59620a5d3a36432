import {
  all,
  consuming,
  inPid,
  is,
  listOf,
  MAY,
  not,
  oneOf,
  whole,
  type Fields,
  type Rules,
  type Test,
} from './rule.js';

const onProfiles = is('prognosegrundlage', 'PROFILE');
const profile =
  (...details: string[]): Test =>
  (_, setting) =>
    onProfiles(setting.values, setting) &&
    is(setting.pid === '55613' ? 'prognosedetailUenb' : 'prognosedetails', ...details)(setting.values, setting);
const [slp, tlp] = [profile('SLP_SEP'), profile('TLP_TEP')];
const withReference = profile('TEP_MIT_REFERENZMESSUNG');
const metered: Test = (own, { pid }) => pid !== '55616' || own.messtechnischeEinordnung !== 'KEINE_MESSUNG';
const toMsb = inPid('55628');

const UMSPANNUNG: Readonly<Record<string, string>> = {
  NIEDERSPANNUNG: 'MITTEL_ZU_NIEDERSPANNUNG',
  MITTELSPANNUNG: 'HOCH_ZU_MITTELSPANNUNG',
  HOCHSPANNUNG: 'HOECHST_ZU_HOCHSPANNUNG',
};
const MENGE_IN: Readonly<Record<string, string>> = {
  SPEZIFISCHE_ARBEIT: 'KWH_PRO_KELVIN',
  ANGEPASSTE_ARBEIT: 'KWH',
  LEISTUNG: 'KW',
};

/** Who is assigned, and how a MaLo is connected, forecast and balanced. */
export const BILANZIERUNG: Rules = {
  'MARKTLOKATION messstellenbetreiber': { when: metered },
  'MARKTLOKATION msbEigenschaft': { when: metered },
  'MsbEigenschaft.grundlage': { when: not(inPid('55615', '55627', '55618', '55630')) },
  'MARKTLOKATION lieferant': { when: whole },
  'MARKTLOKATION bilanzkreis': { when: whole },
  umspannung: { ...MAY, fault: oneOf(({ spannungsebene }) => listOf(UMSPANNUNG[spannungsebene as string])) },
  messtechnischeEinordnung: { fault: oneOf((_, { pid }) => pid === '55628' && ['IMS', 'KME_MME']) },

  zeitreihentypen: {
    fault(value, own, setting) {
      const both = setting.pid === '55126' && slp(own, setting) && tlp(own, setting);
      return listOf(value).length === (both ? 2 : 1) ? undefined : both ? 'two, one for each profile' : 'a single one';
    },
  },
  prognosegrundlage: {
    fault: oneOf(
      ({ aggregationsverantwortung }, { pid, ergaenzung }) =>
        (pid === '55674' || (pid === '55672' && (ergaenzung === 'ZW5' || aggregationsverantwortung === 'UENB'))) && [
          'WERTE',
        ],
    ),
  },
  prognosedetails: {
    when: onProfiles,
    fault(value, own, setting) {
      if (listOf(value).length > 1 && !(listOf(value).length === 2 && slp(own, setting) && tlp(own, setting)))
        return 'a single one, or SLP_SEP with TLP_TEP';
      if (setting.pid !== '55126') return undefined;
      return oneOf(() => (own.aggregationsverantwortung === 'UENB' ? ['SLP_SEP'] : ['SLP_SEP', 'TLP_TEP']))!(
        value,
        own,
        setting,
      );
    },
  },
  prognosedetailUenb: { when: onProfiles, fault: oneOf(() => ['SLP_SEP']) },
  veranschlagteJahresmenge: {
    when: all(slp, whole),
    fault: (value) => (String((value as Fields).wert).includes('.') ? 'a whole number of kWh' : undefined),
  },
  tagesparameterMengen: { when: all(profile('TLP_TEP', 'TEP_MIT_REFERENZMESSUNG'), whole) },
  'TagesparameterMenge.art': {
    fault: oneOf((own, setting) => [
      'SPEZIFISCHE_ARBEIT',
      ...(setting.pid === '55672' ? [] : ['ANGEPASSTE_ARBEIT']),
      ...(withReference(own, setting) ? ['LEISTUNG'] : []),
    ]),
  },
  'TagesparameterMenge.einheit': { fault: oneOf(({ art }) => [MENGE_IN[art as string]!]) },
  standardprofil: { when: slp },
  profilschar: { when: tlp },
  tagesparameterProfil: { when: tlp },
  tagesparameterQuelle: { when: tlp },
  'TagesparameterQuelle.dienstanbieter': { when: is('vergebenVon', 'BDEW') },
  'Profil.art': {
    fault: oneOf(({ art }, { pid }) => {
      const kind = String(art).startsWith('STANDARD') ? 'STANDARD' : 'TAGESPARAMETER_';
      return pid !== '55628' && [`${kind}${pid === '55672' ? 'EINSPEISEPROFIL' : 'LASTPROFIL'}`];
    }),
  },
  'Profil.verfahren': {
    fault: oneOf(
      (_, { pid, values }) =>
        (pid === '55613' || pid === '55672' || (pid === '55126' && values.aggregationsverantwortung === 'UENB')) && [
          'SYNTHETISCH',
        ],
    ),
  },
  referenzprofil: {
    when: (own, setting) => withReference(own, setting) && !(toMsb(own, setting) && consuming(own, setting)),
  },
};
