export * from './edifact.js';
export * from './utilmd.js';
