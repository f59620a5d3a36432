import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Feed1798210800000 implements MigrationInterface {
  readonly name = 'Feed1798210800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table consumer (
        reader text collate "C" not null,
        name text collate "C" not null,
        known bigint not null,
        n integer not null,
        created_at bigint not null,
        acknowledged_at bigint,
        constraint consumer_pkey primary key (reader, name)
      )`);
    await runner.query(`
      alter table webhook
        add column stammdaten text[],
        add column objekttypen text[],
        add column with_deltas boolean not null default false`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('alter table webhook drop column stammdaten, drop column objekttypen, drop column with_deltas');
    await runner.query('drop table consumer');
  }
}
