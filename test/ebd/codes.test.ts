// Each answer code and each rule, by the trees of edition 4.3 and the Fristen of GPKE Teil 2.
import { expect, test, beforeAll } from 'vitest';
import { bindingOf, RULES } from '../../src/features/ebd/bindings.js';
import { Records } from '../../src/features/ebd/dossier/records.js';
import { treesWith } from '../../src/features/ebd/trees/trees.js';
import { codesOn, type PathStep } from '../../src/features/ebd/trees/walk.js';
import { declareRegister } from '../../src/features/mabis/complete-register.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { readHead } from '../../src/store/head.js';
import { epoch } from '../support/messages/dates.js';
import * as m from '../support/messages/index.js';
import { BK_B, BK_C, CUSTOMER, LF_A, LF_B, LF_C, MSB, NB, NB_2 } from '../support/messages/index.js';
import { bilanzkreistreue, BKV, zuordnungsermaechtigung } from '../support/messages/mabis.js';
import { nadPerson, vorgang, type Vorgang } from '../support/messages/vorgang.js';
import { ahbIfPresent, testAgainstAhb } from './ahb-if-present.js';
import { useDesk, type Given } from './desk.js';
import * as r from './requests.js';
import { GENERATING, MARKTPRAEMIE, OHNE_VERGUETUNG, ofNb, share, site, VACANT } from './requests.js';

const allWritten: Buffer[] = [];

/** A Monday. The first Werktag after it is 3 March, and a request is in time for a date from 4 March on. */
const sent = '2026-03-02T10:00';
const EARLIER = '2026-02-02T10:00';
const MAY = '2026-05-01';
/** After every Frist that runs from `sent`, and under S2.2. */
const LATER = '2026-10-05T10:00';

const fromA = { sender: LF_A, recipient: NB, sent };
const fromB = { sender: LF_B, recipient: NB, sent };
const toA = { sender: NB, recipient: LF_A, sent };
const betweenSuppliers = { sender: LF_B, recipient: LF_A, sent };

interface Case extends Given {
  request: Vorgang;
  /** The PIDs that the last call sends. */
  sends: string;
  /** Segments of those. */
  has?: string[];
  check?: () => Promise<void>;
}

const trees = treesWith([]);
const desk = useDesk(() => ({ ahb: ahbIfPresent('warn') }));
beforeAll(async () => {
  await declareRegister(desk.hub, OPERATOR_CALLER, NB, true);
  const grant = {
    sender: BKV,
    recipient: NB,
    sent: EARLIER,
    lieferant: LF_B,
    bilanzkreis: BK_B,
    date: '2026-01-01',
  };
  return desk.receive(...['SLS', 'EGS'].map((zeitreihentyp) => zuordnungsermaechtigung({ ...grant, zeitreihentyp })));
});

/** Those that a case has reached without a person's answer. */
const byItself = new Set<string>();

/** The answers that the rules have given in the cases that passed, as `E_0622/15 true`. */
const ruled = new Set<string>();

/** Trees that share their rules count as the first of them. */
const ruleAt = (ebd: string, step: string) => `${[...RULES].find(([, rules]) => rules === RULES.get(ebd))![0]}/${step}`;

const byHub = (path: PathStep[]) => path.filter(({ decidedBy }) => decidedBy === 'HUB');

function noteRules(path: PathStep[]) {
  for (const { ebd, step, answer } of byHub(path)) ruled.add(`${ruleAt(ebd, step)} ${answer}`);
}

function code(expected: string, name: string, arrange: () => Promise<Case>) {
  test(`${expected}: ${name}`, async () => {
    const { request, sends, has = [], check, ...given } = await arrange();
    if (!received.has(request)) await desk.receive(request);

    const later = await desk.decide(request, { ...given, now: LATER });
    expect([later.open, later.plan.problems, later.plan.version]).toEqual([undefined, [], 'S2.2']);
    expect(`${later.path.at(-1)!.ebd} ${later.code}`).toBe(expected);

    const done = await desk.answer(request, given);
    const written = await desk.written(done.sent.slice(later.sent.length));
    expect([done.status, done.code, written.map(({ pid }) => pid).join(' ')]).toEqual(['ANSWERED', later.code, sends]);
    expect(written[0]!.text).toContain(`STS+E01++${later.code}:${expected.slice(0, 6)}'`);
    expect(written[0]!.text).toContain(`RFF+TN:${request.nr}'`);
    for (const segment of has) expect(written.map(({ text }) => text).join('')).toContain(segment);
    for (const { content } of written) allWritten.push(content);
    if (done.path.every(({ decidedBy }) => decidedBy === 'HUB')) byItself.add(expected);
    await check?.();
    noteRules(done.path);
  });
}

const received = new Set<Vorgang>();
const at = async (values?: object, from?: string) => {
  const place = site(values, from);
  await desk.state(...place.said);
  return place;
};
const records = async () => new Records(desk.hub, NB, await readHead(desk.hub.database));
const suppliers = async (id: string) =>
  (await (await records()).zuordnungen(id)).map(({ party, from, until }) => [party, from, until < 1e20 ? until : null]);
const supplies =
  (id: string, ...wanted: [string, string, string?][]) =>
  async () =>
    expect(await suppliers(id)).toEqual(
      wanted.map(([party, from, until]) => [party, epoch(from), until ? epoch(until) : null]),
    );

/** Has the NB ask the old suppliers, who answer in turn with these: a code, or nothing. */
async function ask(request: Vorgang, ...answers: (readonly [pid: string, code: string, date?: string] | undefined)[]) {
  received.add(request);
  await desk.receive(request);
  const written = await desk.written((await desk.answer(request)).sent);
  expect(written.map(({ pid }) => pid)).toEqual(['55036', ...answers.map(() => '55010')]);
  for (const { content } of written) allWritten.push(content);
  for (const [i, answer] of answers.entries()) {
    const { recipient, nr } = written[i + 1]!;
    if (answer)
      await desk.receive(r.reply({ sender: NB, recipient, nr, sent }, answer[0], `${answer[1]}:E_0624`, answer[2]));
  }
  return request;
}

const anmeldung = (id: string, date = MAY, ...pakete: r.Paket[]) =>
  r.anmeldungMit({ ...fromB, id, date }, ...(pakete.length > 0 ? pakete : [{}]));

/** A Kundenanlage of supplier B with one ruhende MaLo, and a MaLo of A that may lie behind the same NeLo. */
async function kundenanlage({ behind = true, values = {} } = {}) {
  const [whole, resting, joining] = [site({ lieferant: LF_B, bilanzkreis: BK_B }), site(VACANT), site(values)];
  const nelo = (id: string) =>
    ofNb(id, 'netzlokation', { messstellenbetreiber: MSB, msbEigenschaft: { art: 'GRUNDZUSTAENDIG' } });
  const position = (lokationId: string, ...marktlokationen: string[]) => ({
    lokationId,
    ...(marktlokationen[0] && { marktlokationen }),
  });
  const positionen = [whole, resting, ...(behind ? [joining] : [])].flatMap(({ malo, melo }) => [
    position(malo),
    position(melo, malo),
  ]);
  await desk.state(...whole.said, ...resting.said, ...joining.said, nelo(whole.nelo), nelo(joining.nelo));
  await desk.state(
    ofNb(whole.malo, 'marktlokation', {
      lokationsbuendel: { strukturen: [{ positionen: [...positionen, position(whole.nelo)] }] },
    }),
    ofNb(resting.malo, 'marktlokation', { kundenanlage: whole.malo }),
    ...(behind ? [] : [ofNb(joining.malo, 'marktlokation', r.buendelOf(joining.malo, joining.melo, joining.nelo))]),
  );
  return { id: whole.malo, resting: resting.malo, ruhend: joining.malo };
}
const integration = (of: { id: string; ruhend: string }) =>
  r.anmeldungMit({ ...fromB, ...of, date: MAY }, { produkte: [[2769, 3204]] });
const formation = (ruhend: string) =>
  r.anmeldungMit({ ...fromB, id: ruhend, ruhend, forms: true, date: MAY }, { produkte: [[2769, 2933]] });

// Lieferbeginn, consuming.
code('E_0622 A07', 'a start on the day after the request', async () => ({
  request: anmeldung((await at()).malo, '2026-03-03'),
  sends: '55003',
}));
code('E_0622 A09', 'a generating MaLo that is to rest', async () => ({
  request: formation((await at(GENERATING)).malo),
  sends: '55003',
}));
code('E_0622 A08', 'no Kundenanlage to rest in', async () => ({
  request: integration({ id: (await at()).malo, ruhend: (await at()).malo }),
  sends: '55003',
}));
code('E_0622 A37', 'behind another NeLo than the Kundenanlage', async () => ({
  request: integration(await kundenanlage({ behind: false })),
  sends: '55003',
}));
code('E_0622 A46', 'no iMS for a virtual meter', async () => ({
  request: integration(await kundenanlage()),
  answers: { 'E_0622/27': true },
  sends: '55003',
}));
code('E_0622 A47', 'no iMS for a new virtual meter', async () => ({
  request: formation((await at()).malo),
  answers: { 'E_0622/20': true },
  sends: '55003',
}));
code('E_0622 A02', 'stillgelegt', async () => {
  const { malo } = await at();
  await desk.state(ofNb(malo, 'marktlokation', { status: 'STILLGELEGT' }, '2026-04-01'));
  return { request: anmeldung(malo), sends: '55003' };
});
code('E_0622 A04', 'not yet in operation', async () => ({
  request: anmeldung((await at(VACANT, '2026-06-01')).malo),
  sends: '55003',
}));
code('E_0622 A05', 'no Produktpaket can be met', async () => ({
  request: anmeldung((await at()).malo, MAY, { bilanzkreis: BK_C }, { produkte: [[2008, 2107]] }),
  sends: '55003',
  has: [
    `Zuordnungsermächtigung für den Bilanzkreis ${BK_C} in Produktpaket 1; MESSTECHNISCHE_EINORDNUNG IMS in Produktpaket 2`,
  ],
}));
code('E_0622 A05', 'each Produktpaket excludes the MaLo', async () => ({
  request: anmeldung(
    (await at({ messtechnischeEinordnung: 'IMS', veranschlagteJahresmenge: { wert: '3500', einheit: 'KWH' } })).malo,
    MAY,
    { produkte: [[3270, 3288], [3494, 3501]] },
    { produkte: [[3254, undefined, '3499'], [3262, undefined, '3500'], [3270, 3296]] },
    { produkte: [[3254, undefined, '3500'], [3262, undefined, '3501']] },
  ), // prettier-ignore
  sends: '55003',
  has: [
    'Nicht erfüllbar?: AUSSCHLUSS_MESSTECHNISCHE_EINORDNUNG IMS in Produktpaket 1; JAHRESVERBRAUCHSPROGNOSE_MAX 3499 in Produktpaket 2; JAHRESVERBRAUCHSPROGNOSE_MIN 3501 in Produktpaket 3',
  ],
}));
code('E_0622 A06', 'another Anmeldung is open', async () => {
  const { malo } = await at();
  await desk.receive(m.anmeldung({ ...fromB, sender: LF_C, id: malo, date: '2026-04-01' }));
  return {
    request: anmeldung(malo),
    sends: '55003',
    has: ['DTM+Z07:202603312200?+00', 'DTM+Z08:202603032300?+00'],
  };
});
code('E_0623 A51', 'nobody to ask, and the second Produktpaket by priority', async () => {
  const { malo } = await at();
  await desk.receive(m.beendigung({ ...toA, sent: EARLIER, id: malo, date: '2026-03-04' }));
  const wanted: r.Paket[] = [{ priority: 3 }, { priority: 1, produkte: [[2008, 2107]] }, { priority: 2, inParts: true, produkte: [[2008, 2107], [2397, undefined, '4200'], [2058, 2248]] }]; // prettier-ignore
  return {
    request: anmeldung(malo, '2026-03-04', ...wanted),
    sends: '55002',
    has: ["RFF+Z60:3'", "STS+7++E03+ZW7'"],
    async check() {
      const values = await (await records()).values('MARKTLOKATION', malo, epoch('2026-03-04'));
      expect(values).toMatchObject({
        lieferant: LF_B,
        bilanzkreis: BK_B,
        veranschlagteJahresmenge: { wert: '4200' },
      });
      expect(values!.netznutzung).toBeUndefined();
    },
  };
});
code('E_0623 A51', 'the old supplier leaves early, and a future one is cancelled', async () => {
  const { malo } = await at();
  await desk.receive(m.bestaetigung({ ...toA, recipient: LF_C, sent: EARLIER, id: malo, date: '2026-08-01' }));
  return {
    request: await ask(anmeldung(malo), ['55011', 'A36', '2026-04-01']),
    sends: '55002 55037 55038',
    has: ['DTM+93:202603312200?+00', "STS+7++ZH0+ZW4'", `NAD+VY+${LF_B}`],
    check: supplies(malo, [LF_A, r.SINCE, '2026-04-01'], [LF_B, MAY]),
  };
});
code('E_0623 A51', 'silence is consent, for a limited supply without a meter', async () => {
  const { malo } = await at({ messtechnischeEinordnung: 'KEINE_MESSUNG' });
  await desk.receive(m.bestaetigung({ ...toA, recipient: LF_C, sent: EARLIER, id: malo, date: '2026-08-01' }));
  const request = await ask(r.anmeldungMit({ ...fromB, id: malo, date: MAY, until: '2026-08-01' }, {}), undefined);
  const waiting = await desk.answer(request, { now: '2026-03-03T09:00' });
  expect([waiting.status, waiting.waiting?.until, waiting.sent.length]).toEqual([
    'WAITING',
    epoch('2026-03-03T09:00'),
    2,
  ]);
  return {
    request,
    now: '2026-03-03T09:01',
    sends: '55002 55037',
    has: ["STS+7++E03+ZW6+E01'"],
    check: supplies(malo, [LF_A, r.SINCE, MAY], [LF_B, MAY, '2026-08-01'], [LF_C, '2026-08-01']),
  };
});
code('E_0623 A51', 'a refusal by A30 is none, and an end before the next Werktag is not allowed', async () => {
  const [one, other] = [await at(), await at()];
  await desk.answer(await ask(anmeldung(other.malo), ['55011', 'A36', '2026-03-02']));
  await supplies(other.malo, [LF_A, r.SINCE, MAY], [LF_B, MAY])();
  return { request: await ask(anmeldung(one.malo), ['55012', 'A30']), sends: '55002 55037' };
});
code('E_0623 A51', 'a MaLo comes to rest in a Kundenanlage', async () => {
  const { id, resting, ruhend } = await kundenanlage();
  const request = integration({ id, ruhend });
  received.add(request);
  await desk.receive(request);
  await desk.answer(request, { answers: { 'E_0622/27': false } });
  return {
    request,
    now: '2026-03-03T10:00',
    sends: '55002 55037',
    has: ["STS+7++E03+ZAP'", `LOC+Z16+${id}'LOC+Z22+${resting}'LOC+Z22+${ruhend}'`],
    async check() {
      await supplies(id, [LF_B, r.SINCE])();
      await supplies(ruhend, [LF_A, r.SINCE, MAY], [LF_B, MAY])();
    },
  };
});
code('E_0623 A51', 'a Kundenanlage is formed', async () => {
  const [joining, whole] = [await at(VACANT), site(VACANT)];
  const nelo = ofNb(whole.nelo, 'netzlokation', {
    messstellenbetreiber: MSB,
    msbEigenschaft: { art: 'GRUNDZUSTAENDIG' },
  });
  await desk.state(
    ...whole.said,
    nelo,
    ofNb(whole.malo, 'marktlokation', r.buendelOf(whole.malo, whole.melo, whole.nelo)),
  );
  return {
    request: formation(joining.malo),
    answers: { 'E_0622/20': false, 'E_0622/50': false },
    details: { marktlokation: whole.malo },
    sends: '55002',
    check: supplies(whole.malo, [LF_B, MAY]),
  };
});
code('E_0623 A50', 'the old supplier refuses', async () => {
  const { malo } = await at();
  return {
    request: await ask(anmeldung(malo), ['55012', 'A35']),
    sends: '55003',
    has: ["STS+Z35++A35:E_0624'", `NAD+VY+${LF_A}`],
    check: supplies(malo, [LF_A, r.SINCE]),
  };
});
code('E_0623 A99', 'a person knows of another fault', async () => ({
  request: await ask(anmeldung((await at()).malo), ['55011', 'A36', MAY]),
  answers: { 'E_0623/60': true },
  overrule: true,
  details: { remark: "O'Neill + Söhne: why?" },
  sends: '55003',
  has: ["FTX+ACB+++O?'Neill ?+ Söhne?: why??'"],
}));

// Lieferbeginn, generating.
const generating = (values: object = {}, from?: string) => at({ ...GENERATING, ...values }, from);
const SONSTIGE = { artDerErzeugung: 'SONSTIGE' };
async function inTranchen(values: object, ...shares: [string, number][]) {
  const { malo } = await generating({ ...VACANT, ...values });
  const ids = shares.map(() => m.freshIds().tranche);
  const sized = (size: number) => ({ tranchenbasis: 'PROZENTUAL', tranchengroesse: String(size) });
  await desk.state(
    ...shares.map(([lieferant, size], i) =>
      ofNb(ids[i]!, 'tranche', { marktlokation: malo, lieferant, ...sized(size) }),
    ),
  );
  return { malo, ids };
}
const fall = (number: 1 | 2 | 3, id: string, date: string, ...produkte: r.Produkt[]) =>
  r.anmeldungErzeugend(
    { ...fromB, id, date, fall: number },
    { produkte: produkte.length > 0 ? produkte : [MARKTPRAEMIE] },
  );
const refusedIn =
  (number: 1 | 2 | 3, values: object, date: string, form = MARKTPRAEMIE) =>
  async () => {
    const id = number === 2 ? (await inTranchen(values, [LF_A, 50])).ids[0]! : (await generating(values)).malo;
    return { request: fall(number, id, date, form, ...(number === 3 ? [share(30)] : [])), sends: '55080' };
  };

code('E_0622 A21', 'not yet in operation', async () => ({
  request: fall(1, (await generating(VACANT, '2026-06-01')).malo, MAY),
  sends: '55080',
}));
code('E_0622 A24', 'a meter that cannot count quarter hours', async () => {
  const { malo, melo } = await generating({ messtechnischeEinordnung: 'KME_MME' });
  await desk.state({
    ...ofNb(melo, 'messlokation', { zaehler: [{ geraetenummer: '7', typ: 'DREHSTROMZAEHLER' }] }),
    sender: MSB,
  });
  return { request: fall(1, malo, MAY), sends: '55080' };
});
code(
  'E_0622 A25',
  'no Zuordnungsermächtigung for this Zeitreihentyp',
  refusedIn(1, { zeitreihentypen: ['SOLAR_EINSPEISEGANG'] }, MAY),
);
code('E_0622 A45', 'another Anmeldung is open', async () => {
  const { malo } = await generating();
  await desk.receive({ ...fall(1, malo, MAY), sender: LF_C });
  return { request: fall(1, malo, MAY), sends: '55080' };
});
code('E_0622 A34', 'Fall 1 without EEG, too late', refusedIn(1, SONSTIGE, '2026-03-03'));
code('E_0622 A27', 'Fall 1, not on a first', refusedIn(1, {}, '2026-05-02', OHNE_VERGUETUNG));
code('E_0622 A28', 'Fall 1, less than a month', refusedIn(1, {}, '2026-04-01', OHNE_VERGUETUNG));
code('E_0622 A29', 'Fall 1 out of the Ausfallvergütung, on the fourth Werktag before', async () => {
  const { malo } = await generating({ veraeusserungsform: 'AUSFALLVERGUETUNG' });
  return { request: { ...fall(1, malo, '2026-04-01'), sent: '2026-03-26T10:00' }, sends: '55080' };
});
code('E_0622 A30', 'Fall 2 without EEG, too late', refusedIn(2, SONSTIGE, '2026-03-03'));
code('E_0622 A31', 'Fall 2, not on a first', refusedIn(2, {}, '2026-05-02', OHNE_VERGUETUNG));
code('E_0622 A32', 'Fall 2, less than a month', refusedIn(2, {}, '2026-04-01', OHNE_VERGUETUNG));
code('E_0622 A35', 'Fall 3 without EEG, too late', refusedIn(3, SONSTIGE, '2026-03-03'));
code('E_0622 A44', 'Fall 3, less than a month', refusedIn(3, {}, '2026-04-01'));
code('E_0623 A58', 'Fall 1 takes over both Tranchen, on the fifth Werktag before', async () => {
  const { malo, ids } = await inTranchen({ veraeusserungsform: 'AUSFALLVERGUETUNG' }, [LF_A, 50], [LF_C, 50]);
  return {
    request: await ask(
      { ...fall(1, malo, '2026-04-01'), sent: '2026-03-25T10:00' },
      ['55011', 'A40'],
      ['55012', 'A41'],
    ),
    sends: '55078 55037 55037',
    async check() {
      await supplies(malo, [LF_B, '2026-04-01'])();
      await supplies(ids[1]!, [LF_C, r.SINCE, '2026-04-01'])();
      expect(await (await records()).values('MARKTLOKATION', malo, epoch(MAY))).toMatchObject({
        veraeusserungsform: 'MARKTPRAEMIE',
      });
    },
  };
});
code('E_0623 A58', 'Fall 2 takes over a Tranche', async () => {
  const { malo, ids } = await inTranchen({}, [LF_A, 40], [LF_C, 60]);
  return {
    request: await ask(fall(2, ids[0]!, '2026-04-01'), ['55011', 'A40']),
    sends: '55078 55037',
    has: [`LOC+Z16+${malo}'LOC+Z21+${ids[0]}'`, "QTY+11:40:P1'"],
    check: supplies(ids[0]!, [LF_A, r.SINCE, '2026-04-01'], [LF_B, '2026-04-01']),
  };
});
code('E_0623 A57', 'the old supplier refuses', async () => {
  const { malo } = await generating();
  return {
    request: await ask(fall(1, malo, MAY), ['55012', 'A39']),
    sends: '55080',
    has: [`A39:E_0624+ZW3:::${malo}'`],
  };
});
const newTranche = async (percent: number, ...answers: [string, string][]) => {
  const { malo, ids } = await inTranchen({}, [LF_A, 40], [LF_C, 50]);
  const request = fall(3, malo, MAY, MARKTPRAEMIE, share(percent));
  return {
    ids,
    request: answers[0] ? await ask(request, ...answers) : request,
    details: { tranche: m.freshIds().tranche },
  };
};
const [AGREES, REFUSES]: [string, string][] = [['55011', 'A40'], ['55012', 'A39']]; // prettier-ignore
code('E_0623 A53', 'Fall 3, all refuse', async () => ({
  ...(await newTranche(30, REFUSES!, REFUSES!)),
  sends: '55080',
}));
code('E_0623 A54', 'Fall 3, too little is freed', async () => ({
  ...(await newTranche(51, AGREES!, REFUSES!)),
  sends: '55080',
}));
code('E_0623 A55', 'Fall 3, a share is left over', async () => {
  const { ids, ...rest } = await newTranche(30, AGREES!, REFUSES!);
  return { ...rest, sends: '55078 55037', check: supplies(ids[1]!, [LF_C, r.SINCE]) };
});
code('E_0623 A56', 'Fall 3, the share is free', async () => {
  const given = await newTranche(10);
  return {
    ...given,
    sends: '55078',
    async check() {
      const values = await (await records()).values('TRANCHE', given.details.tranche, epoch(MAY));
      expect(values).toMatchObject({ lieferant: LF_B, bilanzkreis: BK_B, tranchengroesse: '10' });
    },
  };
});

// The old supplier's answer.
const inquiry = (id: string, more: object = {}) =>
  m.anfrageBeendigung({ ...toA, id, date: MAY, successor: LF_B, ...more });
const ERZEUGEND = { kind: 'erzeugend' } as const;
const ended = async (values: object, date: string) => {
  const { malo } = await at(values);
  await desk.receive(m.beendigung({ ...toA, sent: EARLIER, id: malo, date }));
  return malo;
};
const leaving = async (values: object, more: object = {}) => {
  const { malo } = await at(values);
  await desk.receive(m.abmeldung({ ...fromA, id: malo, date: '2026-04-01', ...more }));
  return malo;
};
const givenNotice = async (values: object, date: string) => {
  const { malo } = await at(values);
  const notice = r.kuendigung({ ...betweenSuppliers, sender: LF_C, sent: EARLIER, id: malo, date });
  await desk.receive(notice, r.reply(notice, '55017', 'A09:E_0614', date));
  return malo;
};
const withCustomer = async (kundeDesLieferanten: object) => {
  const { malo } = await at();
  await desk.state({ ...ofNb(malo, 'marktlokation', { kundeDesLieferanten }), sender: LF_A });
  return malo;
};
const inErsatzversorgung = async () => {
  const { malo } = await at(VACANT);
  const offer = m.ersatzversorgung({ ...toA, sent: '2026-02-27T09:00', id: malo, date: '2026-03-01' });
  const consent = m.zustimmung(offer, offer);
  await desk.receive(offer, {
    ...consent,
    nr: `${consent.nr}E`,
    segments: consent.segments.map((one) => one.replace('ZD0', 'ZC9')),
  });
  return malo;
};

code('E_0624 A43', 'after 07:00 of the next Werktag', async () => ({
  request: { ...inquiry((await at()).malo), sent: '2026-03-03T07:01' },
  sends: '55012',
}));
code('E_0624 A30', 'ended already', async () => ({ request: inquiry(await ended({}, MAY)), sends: '55012' }));
code('E_0624 A31', 'an Abmeldung is under way', async () => ({
  request: inquiry(await leaving({})),
  sends: '55011',
  has: ['DTM+93:202603312200?+00'],
}));
code('E_0624 A32', 'the same customer moves in', async () => ({
  request: inquiry(await withCustomer({ nachname: CUSTOMER.nachname.toUpperCase(), vorname: CUSTOMER.vorname }), {
    reason: 'E01',
  }),
  sends: '55012',
}));
code('E_0624 A32', 'the same firm, whose name the message cuts within a word', async () => {
  const firma = `Bau ${'Wohnungsverwaltungs'.repeat(3)}gesellschaft Nord`;
  const request = inquiry(await withCustomer({ firma }), { reason: 'E01' });
  const nad = `NAD+Z09+++${firma.slice(0, 70)}:${firma.slice(70)}::::Z02`;
  request.segments = request.segments.map((one) => (one.startsWith('NAD+Z09') ? nad : one));
  return { request, sends: '55012' };
});
code('E_0624 A34', 'another customer moves in', async () => ({
  request: inquiry(await withCustomer({ firma: 'Beispiel GmbH' }), { reason: 'E01' }),
  answers: { 'E_0624/60': false },
  details: { date: epoch('2026-04-15') },
  sends: '55011',
  has: ['DTM+93:202604142200?+00'],
}));
code('E_0624 A38', 'in Ersatzversorgung', async () => ({
  request: inquiry(await inErsatzversorgung()),
  sends: '55011',
}));
code('E_0624 A36', 'notice was given', async () => ({
  request: inquiry(await givenNotice({}, MAY)),
  sends: '55011',
}));
code('E_0624 A35', 'notice was given for a later date', async () => ({
  request: inquiry(await givenNotice({}, '2026-06-01')),
  answers: { 'E_0624/90': true },
  sends: '55012',
}));
code('E_0624 A41', 'ended already', async () => ({
  request: inquiry(await ended(GENERATING, MAY), ERZEUGEND),
  sends: '55012',
}));
code('E_0624 A42', 'an Abmeldung is under way', async () => ({
  request: inquiry(await leaving(GENERATING, ERZEUGEND), ERZEUGEND),
  sends: '55011',
}));
code('E_0624 A40', 'notice was given', async () => ({
  request: inquiry(await givenNotice(GENERATING, MAY), ERZEUGEND),
  sends: '55011',
}));

// Lieferende, by the supplier.
const abmeldung = (id: string, more: object = {}) => m.abmeldung({ ...fromA, id, date: MAY, ...more });
const refused = (values: object, more: object) => async () => ({
  request: abmeldung((await at(values)).malo, more),
  sends: '55006',
});
/** A's end on 1 May has been confirmed for this reason. With `back`, A starts again on that day. */
const again =
  (values: object, first: object, second: object, sends: string, back = false) =>
  async () => {
    const { malo } = await at(values);
    const earlier = abmeldung(malo, { sent: EARLIER, ...first });
    const start = m.bestaetigungErzeugend({ ...toA, sent: '2026-02-03T10:00', id: malo, date: MAY });
    await desk.receive(earlier, m.zustimmung(earlier, { sent: EARLIER }), ...(back ? [start] : []));
    return { request: abmeldung(malo, second), sends };
  };
const NOTICE = { reason: 'ZT4' };
code('E_0607 A01', 'no ruhende MaLo', refused({}, { kind: 'ruhend' }));
code('E_0607 A02', 'too late', refused({}, { date: '2026-03-03' }));
code('E_0607 A05', 'no Ersatzversorgung to end', refused({}, { reason: 'Z41' }));
code('E_0607 A06', 'no such start to cancel', refused({}, { reason: 'ZH2' }));
code('E_0607 A09', 'confirmed already', again({}, {}, NOTICE, '55006'));
code('E_0607 A10', 'the move was confirmed already', again({}, {}, {}, '55006'));
code('E_0607 A11', 'the end of an Ersatzversorgung', async () => {
  const malo = await inErsatzversorgung();
  const request = abmeldung(malo, { reason: 'Z41', date: '2026-06-01' });
  return { request, sends: '55005', check: supplies(malo, [LF_A, '2026-03-01', '2026-06-01']) };
});
code('E_0607 A11', 'a future supply is cancelled', async () => {
  const { malo } = await at();
  await desk.receive(m.bestaetigung({ ...toA, recipient: LF_B, sent: EARLIER, id: malo, date: MAY }));
  return {
    request: abmeldung(malo, { sender: LF_B, reason: 'ZH2' }),
    sends: '55005',
    check: supplies(malo, [LF_A, r.SINCE]),
  };
});
code('E_0607 A21', 'not on a first', refused(GENERATING, { ...ERZEUGEND, ...NOTICE, date: '2026-05-02' }));
code('E_0607 A22', 'less than a month', refused(GENERATING, { ...ERZEUGEND, ...NOTICE, date: '2026-04-01' }));
code('E_0607 A23', 'no such start to cancel', refused(GENERATING, { ...ERZEUGEND, reason: 'ZH2' }));
code(
  'E_0607 A25',
  'confirmed already',
  again(GENERATING, { ...ERZEUGEND, ...NOTICE }, { ...ERZEUGEND, ...NOTICE }, '55006', true),
);
code(
  'E_0607 A26',
  'the Stilllegung was confirmed already',
  again(GENERATING, { ...ERZEUGEND, reason: 'Z33' }, { ...ERZEUGEND, reason: 'Z33' }, '55006'),
);
code('E_0607 A27', 'one Tranche of two', async () => {
  const { ids } = await inTranchen({}, [LF_A, 40], [LF_C, 60]);
  return {
    request: abmeldung(ids[0]!, { kind: 'tranche', ...NOTICE }),
    sends: '55005',
    check: supplies(ids[0]!, [LF_A, r.SINCE, MAY]),
  };
});

// Lieferende, by the NB.
const byNb =
  (values: object, more: object, sends: string, given: Given = {}) =>
  async () => ({
    request: m.abmeldungDurchNb({ ...toA, id: (await at(values)).malo, date: '2026-04-01', ...more }),
    sends,
    ...given,
  });
const twice = (values: object, more: object) => async () => ({
  request: m.abmeldungDurchNb({ ...toA, id: await ended(values, MAY), date: MAY, ...more }),
  sends: '55009',
});
code('E_0609 A01', 'no ruhende MaLo', byNb({}, { kind: 'ruhend' }, '55009'));
code('E_0609 A02', 'confirmed already', twice({}, {}));
code('E_0609 A03', 'too early', byNb({}, { date: MAY }, '55009'));
code('E_0609 A05', 'not on the next first', byNb({}, { date: '2026-03-20' }, '55009'));
code(
  'E_0609 A04',
  'the supplier knows better',
  byNb({}, { reason: 'Z33' }, '55009', { answers: { 'E_0609/60': true }, details: { remark: 'Bewohnt' } }),
);
code(
  'E_0609 A09',
  'after the fifth Werktag',
  byNb({}, { sent: '2026-03-09T08:00' }, '55009', { answers: { 'E_0609/100': true } }),
);
code(
  'E_0609 A10',
  'on the fifth Werktag',
  byNb({}, { sent: '2026-03-06T18:00' }, '55008', { answers: { 'E_0609/100': true } }),
);
code('E_0609 A21', 'confirmed already', twice(GENERATING, ERZEUGEND));
code('E_0609 A22', 'less than a month under the EEG', byNb(GENERATING, { ...ERZEUGEND, reason: 'Z33' }, '55009'));
code('E_0609 A24', 'not on the next first', byNb(GENERATING, { ...ERZEUGEND, date: '2026-03-20' }, '55009'));
code(
  'E_0609 A29',
  'a Stilllegung',
  byNb(GENERATING, { ...ERZEUGEND, reason: 'Z33', date: '2026-06-01', sent: '2026-04-07T10:00' }, '55008', {
    answers: { 'E_0609/540': false },
  }),
);

// Kündigung.
const notice = (id: string, more: object = {}) => r.kuendigung({ ...betweenSuppliers, id, date: MAY, ...more });
const CONSUMED = { vorjahresverbrauch: 3456 };
code('E_0614 A01', 'for yesterday', async () => ({
  request: notice((await at()).malo, { date: '2026-03-01' }),
  sends: '55018',
}));
code('E_0614 A03', 'for the date that it ends on', async () => ({
  request: notice(await givenNotice({}, MAY)),
  details: CONSUMED,
  sends: '55017',
  has: ["QTY+Z09:3456:KWH'"],
}));
code('E_0614 A04', 'after the customer has left', async () => ({
  request: notice(await leaving({})),
  sends: '55018',
  has: ['DTM+Z05:202603312200?+00'],
}));
code('E_0614 A05', 'bound until a later end', async () => ({
  request: notice(await givenNotice({}, '2026-07-01')),
  answers: { 'E_0614/70': false },
  details: { date: epoch('2026-07-01'), kuendigungsfrist: '03MT' },
  sends: '55018',
  has: ["DTM+Z06:202606302200?+00:303'DTM+157:202606302200?+00:303'DTM+Z01:03MT:Z01'DTM+Z10:202606302200"],
}));
code('E_0614 A09', 'for the next possible date', async () => ({
  request: notice((await at()).malo, { next: true }),
  answers: { 'E_0614/90': false },
  details: { ...CONSUMED, date: epoch('2026-07-01') },
  sends: '55017',
  has: ['DTM+471:202606302200?+00'],
}));
code('E_0614 A09', 'for a new tenant, after the former one has given notice', async () => {
  const id = await givenNotice({}, '2026-04-01');
  const moveIn = { sent: '2026-02-10T10:00', id, date: '2026-03-01', reason: 'E01' };
  const request = m.anmeldung({ ...fromA, ...moveIn });
  await desk.receive(request, m.bestaetigung({ ...toA, ...moveIn, answers: request.nr }));
  return { request: notice(id), answers: { 'E_0614/70': true, 'E_0614/90': false }, details: CONSUMED, sends: '55017' };
});
code('E_0614 A15', 'bound', async () => ({
  request: notice((await generating()).malo, ERZEUGEND),
  answers: { 'E_0614/580': false },
  details: { date: epoch('2026-07-01'), kuendigungsfrist: '03MQ' },
  sends: '55018',
}));
code('E_0614 A08', 'an invalid Vollmacht', async () => ({
  request: notice(await inErsatzversorgung()),
  answers: { 'E_0614/90': true, 'E_0614/100': true, 'E_0614/110': false },
  details: { remark: 'x'.repeat(600) },
  sends: '55018',
  has: [`${'x'.repeat(512)}:${'x'.repeat(88)}'`],
}));
code('E_0614 A18', 'no contract', async () => ({
  request: notice((await generating(VACANT)).malo, ERZEUGEND),
  sends: '55018',
}));
code('E_0614 A10', 'for yesterday', async () => ({
  request: notice((await generating()).malo, { ...ERZEUGEND, date: '2026-03-01' }),
  sends: '55018',
}));
code('E_0614 A12', 'for the date that it ends on', async () => ({
  request: notice(await givenNotice(GENERATING, MAY), ERZEUGEND),
  sends: '55017',
}));
code('E_0614 A13', 'after its end', async () => ({
  request: notice(await givenNotice(GENERATING, '2026-04-01'), ERZEUGEND),
  sends: '55018',
}));

// Ersatz- and Grundversorgung, and the Zuordnung of a generating MaLo.
const offer = async (more: object) =>
  m.ersatzversorgung({ ...toA, id: (await at(VACANT)).malo, date: '2026-03-03', ...more });
const IN_AREA = { 'E_0615/20': true };
code('E_0615 A03', 'after 13:00 of the last Werktag', async () => ({
  request: await offer({ sent: '2026-03-02T13:01' }),
  answers: IN_AREA,
  sends: '55015',
}));
code('E_0615 A04', 'confirmed already', async () => ({
  request: m.ersatzversorgung({ ...toA, id: await inErsatzversorgung(), date: '2026-03-01' }),
  answers: IN_AREA,
  sends: '55015',
}));
code('E_0615 A09', 'a limited Ersatzversorgung', async () => {
  const request = await offer({ until: MAY });
  const malo = request.segments.find((one) => one.startsWith('LOC+Z16'))!.slice(8);
  return {
    request,
    answers: { ...IN_AREA, 'E_0615/50': true },
    details: { bilanzkreis: m.BK_A, versorgungsart: 'ERSATZVERSORGUNG' },
    sends: '55014',
    has: [`CAV+ZV4:::${m.BK_A}'`, "CCI+Z36++ZC9'"],
    check: supplies(malo, [LF_A, '2026-03-03', MAY]),
  };
});
code('E_0615 A09', 'a Grundversorgung of a customer whom the NB names', async () => {
  const request = await offer({ reason: 'ZT6' });
  request.segments.splice(-1, 0, nadPerson('Z65', CUSTOMER), nadPerson('Z66', CUSTOMER, m.ADDRESS));
  return {
    request,
    answers: { ...IN_AREA, 'E_0615/50': true },
    details: { bilanzkreis: m.BK_A, versorgungsart: 'GRUNDVERSORGUNG' },
    sends: '55014',
    has: [nadPerson('Z09', CUSTOMER), nadPerson('Z04', CUSTOMER, m.ADDRESS)],
  };
});
for (const [ebd, fallCode] of Object.entries({ E_0603: 'ZW8', E_0604: 'ZW9', E_0605: 'ZX0', E_0606: 'ZX1' })) {
  code(`${ebd} A01`, 'the supplier accepts', async () => {
    const { malo } = await generating(VACANT);
    const request = m.zuordnungErzeugend({ ...toA, id: malo, date: MAY });
    request.segments = request.segments.map((one) => one.replace('ZW8', fallCode));
    return { request, details: { bilanzkreis: m.BK_A }, sends: '55608', check: supplies(malo, [LF_A, MAY]) };
  });
}
code('E_0603 A99', 'the supplier refuses', async () => ({
  request: m.zuordnungErzeugend({ ...toA, id: (await generating(VACANT)).malo, date: MAY }),
  answers: { 'E_0603/10': true },
  overrule: true,
  details: { remark: 'Kein Vertrag' },
  sends: '55609',
}));

// Neuanlage, consuming and generating.
for (const kind of [undefined, 'ZW0'] as const) {
  const pick = (consuming: string, other: string) => (kind ? other : consuming);
  const rejects = { sends: pick('55604', '55605') };
  const values = (more: object = {}) => ({ ...(kind && GENERATING), ...VACANT, ...more });
  const request = (leads: string[], more: object = {}, paket?: r.Paket) =>
    r.neuanlage({ ...fromB, date: MAY, generating: kind, leads, ...more }, paket);
  const named = async (more?: object, from = '2026-04-01') => [`LOC+Z16+${(await at(values(more), from)).malo}`];
  const supplied = async (reason: string) => {
    const { malo } = await at(values(), '2026-01-01');
    const start = m.bestaetigungNeuanlage({ ...toA, sent: EARLIER, id: malo, date: '2026-02-01' });
    await desk.receive({
      ...start,
      segments: start.segments.map((one) => one.replace('STS+7++E02', `STS+7++${reason}`)),
    });
    return { request: request([`LOC+Z16+${malo}`]), ...rejects, has: [`LOC+Z16+${malo}'`] };
  };
  const neuanlage = (codes: [string, string], name: string, arrange: () => Promise<Case>) =>
    code(`E_0608 ${pick(...codes)}`, name, arrange);

  neuanlage(['A01', 'A10'], 'too late', async () => ({
    request: request([], { date: pick('2026-03-03', '2026-04-01') }),
    ...rejects,
  }));
  neuanlage(['A02', 'A11'], 'stillgelegt', async () => ({
    request: request(await named({ status: 'STILLGELEGT' })),
    ...rejects,
  }));
  neuanlage(['A03', 'A12'], 'no Neuanlage', () => supplied('E03'));
  neuanlage(['A04', 'A13'], 'it has a supplier', () => supplied('E02'));
  neuanlage(['A05', 'A14'], 'handed over', async () => {
    const { malo } = await at(values());
    await desk.state(ofNb(malo, 'marktlokation', { netzbetreiber: NB_2 }, '2026-01-01'));
    return {
      request: request([`LOC+Z16+${malo}`]),
      details: { netzbetreiber: NB_2 },
      ...rejects,
      has: [`NAD+VY+${NB_2}`],
    };
  });
  neuanlage(['A06', 'A15'], 'no Zuordnungsermächtigung', async () => ({
    request: request(await named(), {}, { bilanzkreis: BK_C, produkte: kind && [MARKTPRAEMIE] }),
    ...rejects,
  }));
  neuanlage(['A07', 'A16'], 'not found in 60 Werktage', async () => {
    const asked = request([`LOC+Z16+${m.freshIds().malo}`]);
    received.add(asked);
    await desk.receive(asked);
    // Between lie Good Friday, Easter Monday, 1 May, Ascension Day and Whit Monday.
    expect((await desk.answer(asked, { now: '2026-06-01T21:00' })).status).toBe('WAITING');
    return { request: asked, now: '2026-06-01T22:00', ...rejects };
  });
  neuanlage(['A08', 'A17'], 'two MeLos of two MaLos', async () => ({
    request: request([await at(values()), await at(values())].map(({ melo }) => `LOC+Z17+${melo}`)),
    ...rejects,
  }));
  neuanlage(['A09', 'A18'], 'found by its meter, and in operation later than expected', async () => {
    const { malo, melo } = await at(values(), '2026-05-07');
    await desk.state({
      ...ofNb(melo, 'messlokation', { zaehler: [{ geraetenummer: `1 dem ${malo}` }] }, '2026-05-07'),
      sender: MSB,
    });
    return {
      request: request([], { tail: ['SEQ+ZA4', 'CCI+++E13', `CAV+Z30:::1DEM${malo}`] }),
      sends: pick('55602', '55603'),
      check: supplies(malo, [LF_B, '2026-05-07']),
    };
  });
  if (!kind) continue;
  code('E_0608 A19', 'not measured', async () => ({
    request: request(await named({ messtechnischeEinordnung: 'KEINE_MESSUNG' })),
    ...rejects,
  }));
  code('E_0608 A18', 'a new Tranche', async () => {
    const tranche = m.freshIds().tranche;
    const asked = request(await named(), { generating: 'ZW2' }, { produkte: [MARKTPRAEMIE, share(25)] });
    return { request: asked, details: { tranche }, sends: '55603', check: supplies(tranche, [LF_B, '2026-04-01']) };
  });
}

// The answers of single rules that no case above gives, or that its code does not show.
function step(rule: string, answer: boolean, name: string, arrange: () => Promise<Vorgang>, given: Given = {}) {
  test(`${rule} says ${answer ? 'yes' : 'no'}: ${name}`, async () => {
    const request = await arrange();
    if (!received.has(request)) await desk.receive(request);
    const taken = byHub((await desk.decide(request, given)).path).filter((one) => `${one.ebd}/${one.step}` === rule);
    expect(taken.map((one) => one.answer)).toEqual([answer]);
    noteRules(taken);
  });
}

const IMS = { messtechnischeEinordnung: 'IMS' };
const NO_DUTY = { artDerErzeugung: 'EEG_OHNE_DIREKTVERMARKTUNGSPFLICHT' };
const inFall = (number: 1 | 2 | 3, values: object, date: string, form?: r.Produkt) => async () =>
  (await refusedIn(number, values, date, form)()).request;
const forShare =
  (percent: number, ...answers: [string, string][]) =>
  async () =>
    (await newTranche(percent, ...answers)).request;

step('E_0622/22', true, 'an iMS', async () => formation((await at(IMS)).malo), { answers: { 'E_0622/20': true } });
step('E_0622/28', true, 'an iMS', async () => integration(await kundenanlage({ values: IMS })), {
  answers: { 'E_0622/27': true },
});
const sentOn = (day: string, arrange: () => Promise<Vorgang>) => async () => ({
  ...(await arrange()),
  sent: `${day}T10:00`,
});
step('E_0622/400', true, 'another Veräußerungsform', inFall(1, {}, MAY, OHNE_VERGUETUNG));
step('E_0622/405', false, 'under the EEG', inFall(1, {}, MAY));
step('E_0622/430', true, 'a month before', sentOn('2026-04-01', inFall(1, {}, MAY, OHNE_VERGUETUNG)));
step(
  'E_0622/440',
  true,
  'five Werktage before',
  sentOn('2026-03-25', inFall(1, { veraeusserungsform: 'AUSFALLVERGUETUNG' }, '2026-04-01')),
);
step('E_0622/600', true, 'another Veräußerungsform', inFall(2, {}, MAY, OHNE_VERGUETUNG));
step('E_0622/605', false, 'under the EEG', inFall(2, {}, MAY));
step('E_0622/630', true, 'a month before', sentOn('2026-04-01', inFall(2, {}, MAY, OHNE_VERGUETUNG)));
step('E_0622/800', true, 'on a first', inFall(3, {}, MAY));
step('E_0622/406', true, 'Fall 1 on its last day', inFall(1, SONSTIGE, '2026-03-04'));
step('E_0622/610', true, 'Fall 2 on its last day', inFall(2, SONSTIGE, '2026-03-04'));
step('E_0622/806', true, 'Fall 3 on its last day', inFall(3, SONSTIGE, '2026-03-04'));
step('E_0622/805', false, 'under the EEG', inFall(3, {}, '2026-05-02'));
step('E_0622/830', true, '10% of 10% that are free', forShare(10));
step('E_0622/830', false, '11% of 10% that are free', forShare(11));
step('E_0623/20', false, 'the old supply has ended', async () => anmeldung(await ended({}, MAY)));
step('E_0623/410', false, 'the old supply has ended', async () => fall(1, await ended(GENERATING, MAY), MAY));
step('E_0623/420', false, 'silence', async () => ask(fall(1, (await generating()).malo, MAY), undefined), {
  now: LATER,
});
step('E_0623/530', false, 'all that is freed is taken', forShare(50, AGREES!, REFUSES!));
step('E_0623/540', false, 'no duty to market directly', async () => {
  const { malo } = await inTranchen(NO_DUTY, [LF_A, 100]);
  return ask(fall(3, malo, MAY, MARKTPRAEMIE, share(30)), AGREES);
});

const confirmedFor = async (values: object, recipient: string, date: string) => {
  const { malo } = await at(values);
  const confirm = values === GENERATING ? m.bestaetigungErzeugend : m.bestaetigung;
  await desk.receive(confirm({ ...toA, recipient, sent: EARLIER, id: malo, date }));
  return malo;
};
const underContract = async () => inquiry(await confirmedFor(VACANT, LF_A, '2026-02-15'));
step('E_0624/70', false, 'a supply by contract', underContract);
step('E_0624/80', false, 'a Grundversorger supplies by contract', underContract, {
  answers: { 'E_0624/70': true },
  overrule: true,
});

const resting = async () => (await at({ kundenanlage: (await at()).malo })).malo;
const second =
  (...given: Parameters<typeof again>) =>
  async () =>
    (await again(...given)()).request;
const ofTranche =
  (values: object, otherLeaves = false) =>
  async () => {
    const { ids } = await inTranchen(values, [LF_A, 40], [LF_C, 60]);
    if (otherLeaves) await desk.receive(abmeldung(ids[1]!, { sender: LF_C, kind: 'tranche', ...NOTICE }));
    return abmeldung(ids[0]!, { kind: 'tranche', ...NOTICE });
  };
const [BY_NOTICE, SHUT_DOWN] = [
  { ...ERZEUGEND, ...NOTICE },
  { ...ERZEUGEND, reason: 'Z33' },
];
step('E_0607/30', true, 'a ruhende MaLo', async () => abmeldung(await resting(), { kind: 'ruhend' }));
step('E_0607/100', false, 'the first Abmeldung', async () => abmeldung((await at()).malo));
step('E_0607/110', true, 'it starts again on that day', second({}, {}, NOTICE, '', true));
step('E_0607/130', true, 'a move after a Kündigung', second({}, NOTICE, {}, ''));
step('E_0607/530', true, 'a Tranche', ofTranche({}));
step('E_0607/530', false, 'a MaLo', async () => abmeldung((await generating()).malo, BY_NOTICE));
step('E_0607/540', true, 'a duty to market directly', ofTranche({}));
step('E_0607/540', false, 'no such duty', ofTranche(NO_DUTY));
step('E_0607/550', true, 'the other Tranche is given up too', ofTranche({}, true));
step('E_0607/550', false, 'the other Tranche stays', ofTranche({}));
step('E_0607/570', true, 'for the confirmed start', async () =>
  abmeldung(await confirmedFor(GENERATING, LF_B, MAY), { ...ERZEUGEND, sender: LF_B, reason: 'ZH2' }),
);
step('E_0607/590', false, 'the supply has ended', second(GENERATING, BY_NOTICE, SHUT_DOWN, ''));
step('E_0607/600', true, 'a Stilllegung', second(GENERATING, BY_NOTICE, SHUT_DOWN, '', true));
step('E_0607/610', true, 'a Stilllegung after a Kündigung', second(GENERATING, BY_NOTICE, SHUT_DOWN, ''));

const ofNetzbetreiber = (values: object, more: object) => async () => (await byNb(values, more, '')()).request;
const NO_GRANT = { answers: { 'E_0609/580': true } };
step('E_0609/25', true, 'a ruhende MaLo', async () =>
  m.abmeldungDurchNb({ ...toA, id: await resting(), date: '2026-04-01', kind: 'ruhend' }),
);
step('E_0609/80', true, 'another Zeitreihentyp', ofNetzbetreiber({}, { reason: 'ZT0' }));
step('E_0609/560', true, 'another Zeitreihentyp', ofNetzbetreiber(GENERATING, { ...ERZEUGEND, reason: 'ZT0' }));
step('E_0609/565', true, 'on the next first', ofNetzbetreiber(GENERATING, ERZEUGEND));
step(
  'E_0609/600',
  true,
  'on the sixth Werktag',
  ofNetzbetreiber(GENERATING, { ...ERZEUGEND, sent: '2026-03-09T08:00' }),
  NO_GRANT,
);
step(
  'E_0609/600',
  false,
  'on the fifth Werktag',
  ofNetzbetreiber(GENERATING, { ...ERZEUGEND, sent: '2026-03-06T18:00' }),
  NO_GRANT,
);

const nextPossible = async () => notice((await generating()).malo, { ...ERZEUGEND, next: true });
step('E_0614/80', false, 'no end is known', async () => notice((await at()).malo), { answers: { 'E_0614/70': false } });
step('E_0614/570', false, 'for the next possible date', nextPossible);
step(
  'E_0614/590',
  true,
  'notice was given for a later date',
  async () => notice(await givenNotice(GENERATING, '2026-07-01'), ERZEUGEND),
  { answers: { 'E_0614/580': false } },
);
step('E_0614/630', false, 'no other fault', nextPossible, { answers: { 'E_0614/600': false } });

for (const [kind, values, oneTakesPart, searchIsOver] of [
  [undefined, VACANT, 'E_0608/55', 'E_0608/110'],
  ['ZW0', { ...GENERATING, ...VACANT }, 'E_0608/535', 'E_0608/590'],
] as const) {
  const ledBy = (leads: string[]) => r.neuanlage({ ...fromB, date: MAY, generating: kind, leads });
  step(oneTakesPart, true, 'the other of two is stillgelegt', async () =>
    ledBy([await at(values), await at({ ...values, status: 'STILLGELEGT' })].map(({ melo }) => `LOC+Z17+${melo}`)),
  );
  step(searchIsOver, false, 'on the 60th Werktag', async () => ledBy([`LOC+Z16+${m.freshIds().malo}`]), {
    now: '2026-06-01T21:00',
  });
}

// The trees of the Datenclearing, whose answers the hub has sent by the time they are walked.
async function walked(request: Pick<Vorgang, 'sender' | 'nr'>) {
  const { status, ebd, path } = await desk.decide({ ...request, sent } as Vorgang, { now: LATER });
  noteRules(path);
  return [status, ebd, ...codesOn(path).map((step) => `${step.round}:${step.code}`)].join(' ');
}

test('E_0408 A01 and A02: a change is taken over, but not for a time after the supply', async () => {
  const timeline = [['2026-03-01', {}], ['2026-06-01', {}]] as const; // prettier-ignore
  const change = m.maloDaten({ ...toA, id: await ended({}, '2026-06-01'), timeline });
  await desk.receive(change);
  expect(await walked(change)).toBe('ANSWERED E_0408 1:A01 2:A02');
});

test('E_0612 A16, A18 and A19, and E_0574 A13: the ÜNB aggregates no profiles from June 2025 on', async () => {
  const toUenb = { sender: NB, recipient: m.UENB, sent };
  const data = { lieferant: LF_A };
  const timeline = [['2025-01-01', data], ['2025-03-01', data], ['2025-07-01', data], ['2026-01-01', m.KEINE_DATEN]] as const; // prettier-ignore
  const change = m.bilanzierungAnUenb({ ...toUenb, id: m.freshIds().malo, timeline });
  const treue = bilanzkreistreue({ ...toUenb, id: m.freshIds().malo, timeline: [['2026-01-01', data]] });
  await desk.receive(change, treue);
  expect(await walked(change)).toBe('ANSWERED E_0612 1:A16 2:A19 3:A18 4:A16');
  expect(await walked(treue)).toBe('ANSWERED E_0574 1:A13');
});

test('E_0612 and E_0574 A17: another NB than before', async () => {
  const timeline = [['2026-01-01', { lieferant: LF_A }]] as const;
  const of = { sender: NB, recipient: m.UENB, sent, id: m.freshIds().malo, timeline };
  await desk.receive(m.bilanzierungAnUenb(of));
  const [change, treue] = [m.bilanzierungAnUenb, bilanzkreistreue].map((write) => write({ ...of, sender: NB_2 }));
  await desk.receive(change!, treue!);
  expect([await walked(change!), await walked(treue!)]).toEqual([
    'ANSWERED E_0612 1:A17 1:A18',
    'ANSWERED E_0574 1:A17',
  ]);
});

/** One for whom the hub does not send. */
const OTHER_UENB = '9900000000318';

test('E_0612 asks a person about its registers where no Rückmeldung has been sent', async () => {
  const timeline = [['2026-01-01', { lieferant: LF_A }]] as const;
  const change = m.bilanzierungAnUenb({
    sender: NB,
    recipient: OTHER_UENB,
    sent,
    id: m.freshIds().malo,
    timeline,
  });
  await desk.receive(change);
  expect(await desk.decide(change)).toMatchObject({ status: 'QUESTION', open: { step: '60' } });
});

test.each([
  ['E_0612', 'WERTE', 'A05 A06 A07 A08 A09 A10 A11 A12 A99'],
  ['E_0612', 'WERTE', 'A16'],
  ['E_0612', 'PROFILE', 'A13 A14'],
  ['E_0574', 'WERTE', 'A03 A14 A15 A04 A05 A16 A07 A99'],
] as const)('%s on %s follows the Rückmeldung of another system, with %s', async (ebd, prognose, codes) => {
  const timeline = [['2025-01-01', { lieferant: LF_A, prognose }]] as const;
  const [write, pid] = ebd === 'E_0612' ? [m.bilanzierungAnUenb, '55614'] : [bilanzkreistreue, '55671'];
  const change = write({ sender: NB, recipient: OTHER_UENB, sent, id: m.freshIds().malo, timeline });
  const reply = vorgang(pid, 'E03', { sender: OTHER_UENB, recipient: NB, sent }, [
    [change.segments[1], codes.split(' ').map((one) => `STS+E01++${one}:${ebd}::1`), change.segments[2]],
    [`RFF+Z13:${pid}`, `RFF+TN:${change.nr}`],
  ]);
  await desk.receive(change, reply);
  expect(await walked(change)).toBe(`ANSWERED ${ebd} ${codes.replaceAll('A', '1:A')}`);
});

test('E_0574 has a round for each Verwendungszeitraum, and checks nothing in one without data', async () => {
  const timeline = [['2026-01-01', { lieferant: LF_A }], ['2026-02-01', m.KEINE_DATEN]] as const; // prettier-ignore
  const treue = bilanzkreistreue({ sender: NB, recipient: m.UENB, sent, id: m.freshIds().malo, timeline });
  await desk.receive(treue);
  expect(await walked(treue)).toBe('ANSWERED E_0574 1:A13 2:A13');
  const { path } = await desk.decide(treue);
  expect(path.filter(({ round }) => round === 2).map((one) => one.step)).toEqual(['10', '110', '120', '130']);
});

test.each([
  ['55622', 'E03', ['STS+E01++A01:E_0408::1'], undefined, 'DECIDED E_0626'],
  ['55622', 'E03', ['STS+E01++A02:E_0408::1'], undefined, 'QUESTION E_0626'],
  ['55622', 'E03', ['STS+E01++A02:E_0408::1'], 'A01', 'ANSWERED E_0626 1:A01'],
  ['55156', 'E03', ['STS+E01++A02:E_0611::1'], 'A02', 'ANSWERED E_0619 1:A02'],
  ...['A01', 'A04'].map((given) => ['55622', 'Z88', ['RFF+Z47::1'], given, `ANSWERED E_0573 1:${given}`]),
  ...['A02', 'A03', 'A05', 'A06'].map((given) => ['55622', 'Z88', ['RFF+Z48::1'], given, `ANSWERED E_0573 1:${given}`]),
  ...['A01', 'A04'].map((given) => ['55156', 'Z88', ['RFF+Z47::1'], given, `ANSWERED E_0595 1:${given}`]),
  ...['A02', 'A03', 'A05', 'A06'].map((given) => ['55156', 'Z88', ['RFF+Z48::1'], given, `ANSWERED E_0595 1:${given}`]),
] as [string, string, string[], string | undefined, string][])(
  'a %s with BGM+%s and %s, settled by %s',
  async (pid, bgm, segments, settled, expected) => {
    const request = vorgang(pid, bgm, fromA, [`LOC+Z16+${m.freshIds().malo}`, `RFF+Z13:${pid}`, segments]);
    const stand = [
      'CNI+1',
      `STS+Z43+Z47+${settled}:${expected.split(' ')[1]}`,
      'RFF+Z13:21047',
      `RFF+ACW:${request.nr}`,
    ];
    await desk.receive(
      request,
      ...(settled ? [{ ...vorgang('21047', 'Z33', toA, []), type: 'IFTSTA' as const, segments: stand }] : []),
    );
    expect(await walked(request)).toBe(expected);
  },
);

test('a Stornierung is confirmed once, and refused where its request is answered or never comes', async () => {
  const anmeldung = async () => r.anmeldungMit({ ...fromB, id: (await at(VACANT)).malo, date: MAY }, {});
  const [open, answered, lost] = [await anmeldung(), await anmeldung(), await anmeldung()];
  const kuendigung = r.kuendigung({ ...betweenSuppliers, id: m.freshIds().malo, date: MAY });
  await desk.receive(open, answered, r.reply(answered, '55003', 'A02:E_0622'), kuendigung);
  for (const [request, now, expected] of [
    [open, sent, '55023 E15:S_0086'],
    [open, sent, '55024 Z14:S_0087'],
    [kuendigung, LATER, '55023 E15:S_0086'],
    [answered, LATER, '55024 ZE1:S_0087'],
    [lost, '2026-03-03T12:00', '55024 E14:S_0087'],
    [lost, LATER, '55024 E14:S_0087'],
  ] as const) {
    const stornierung = m.stornierung(request, sent);
    await desk.receive(stornierung);
    if (request === lost) expect((await desk.decide(stornierung, { now: '2026-03-03T11:59' })).status).toBe('WAITING');
    const done = await desk.answer(stornierung, { now });
    const written = await desk.written(done.sent);
    expect(written.map(({ pid, text }) => `${pid} ${/STS\+E01\+\+(.*?)'/.exec(text)![1]}`)).toEqual([expected]);
    allWritten.push(written[0]!.content);
    noteRules(done.path);
  }
});

test('every code that lies on steps of the hub alone has been reached so', () => {
  const reachable = new Set<string>();
  for (const number of [622, 623, 624, 607, 609, 614, 615, 608, 603, 604, 605, 606]) {
    const tree = trees.byCode.get(`E_0${number}`)!;
    expect(Object.keys(RULES.get(tree.ebd)!).filter((step) => !tree.steps.has(step))).toEqual([]);
    const steps = new Set([...tree.steps.values()].slice(0, 1));
    for (const step of steps) {
      for (const { next, code: given } of bindingOf(trees, tree, step) === 'HUB' ? step.branches : []) {
        if (next) steps.add(tree.steps.get(next)!);
        else if (given && given !== 'A99') reachable.add(`${tree.ebd} ${given}`);
      }
    }
  }
  // The hub can see that a contract has ended, but never that it binds.
  const byContract = ['E_0624 A35', 'E_0624 A39', 'E_0614 A05', 'E_0614 A06'];
  expect([...byItself, ...byContract].sort()).toEqual([...reachable].sort());
});

test('every rule has given each answer that it can give', () => {
  const rules = new Set([...RULES].flatMap(([ebd, steps]) => Object.keys(steps).map((step) => ruleAt(ebd, step))));
  const missing = [...rules].flatMap((rule) => [`${rule} true`, `${rule} false`]).filter((one) => !ruled.has(one));
  const never = [
    // The hub knows of no unforeseen fault.
    'E_0623/60 E_0623/450 E_0623/600 E_0607/140 E_0607/620 E_0609/130 E_0609/610 E_0614/120 E_0614/630 E_0615/90',
    'E_0603/10 E_0608/130 E_0608/610',
    // It never finds that a contract binds, and reads no ORDERS.
    'E_0624/90 E_0624/220 E_0595/10',
  ].flatMap((line) => line.split(' ').map((rule) => `${rule} true`));
  expect(missing.sort()).toEqual([...never, 'E_0614/70 false'].sort());
});

testAgainstAhb(allWritten);
