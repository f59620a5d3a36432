import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Past1798221600000 implements MigrationInterface {
  readonly name = 'Past1798221600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create index vorgang_sent on vorgang (sender, id) where known > 0;
      create index vorgang_received on vorgang (recipient, id) where known > 0 and recipient is not null;

      create table backfill (
        known bigint constraint backfill_pkey primary key,
        reached bigint not null,
        finished boolean not null,
        digest text not null
      )
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table backfill; drop index vorgang_sent, vorgang_received');
  }
}
