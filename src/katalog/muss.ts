import { ABRECHNUNG } from './muss/abrechnung.js';
import { BILANZIERUNG } from './muss/bilanzierung.js';
import { MESSWERTE } from './muss/messwerte.js';
import { NUTZUNG } from './muss/nutzung.js';
import { PERSONEN } from './muss/personen.js';
import type { Rules } from './muss/rule.js';

/**
 * What the AHB Strom (S2.1 and S2.2) asks of a Stammdatenänderung. All that a PID carries is Muss, but for what stands
 * here. Conditions that take a code list are left to the sender.
 */
export const MUSS_RULES: Rules = { ...BILANZIERUNG, ...PERSONEN, ...ABRECHNUNG, ...NUTZUNG, ...MESSWERTE };
