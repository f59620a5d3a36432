import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Finds a supplier's requests, and the refused ones, without reading all that it has sent. */
export class OwnRequests1798261200000 implements MigrationInterface {
  readonly name = 'OwnRequests1798261200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create index vorgang_own_request on vorgang (sender, id) where pid in ('55001', '55077', '55004', '55016', '55022');
      create index antwort_refusal on antwort (sender, vorgangsnummer) where rejects`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop index antwort_refusal, vorgang_own_request');
  }
}
