// UTILMD of our own, built from the AHB's tables. It imports nothing from src/, so that a fault there cannot hide here.
export * from './assignments.js';
export * from './buendel.js';
export * from './changes.js';
export * from './dates.js';
export * from './ids.js';
export * from './interchange.js';
export * from './market.js';
export { type Address, type Header, type Person, type Timeline, type Vorgang, KEINE_DATEN } from './vorgang.js';
