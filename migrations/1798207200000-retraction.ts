import type { MigrationInterface, QueryRunner } from 'typeorm';

/** With `retracted` in its key, one index frees the number of a retracted Vorgang, and still finds that Vorgang. */
export class Retraction1798207200000 implements MigrationInterface {
  readonly name = 'Retraction1798207200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      alter table vorgang add column retracted bigint, add column retraction uuid;
      drop index vorgang_number;
      create unique index vorgang_number on vorgang (sender, vorgangsnummer, retracted) nulls not distinct
       where status <> 'REJECTED';
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      drop index vorgang_number;
      alter table vorgang drop column retracted, drop column retraction;
      create unique index vorgang_number on vorgang (sender, vorgangsnummer) where status <> 'REJECTED';
    `);
  }
}
