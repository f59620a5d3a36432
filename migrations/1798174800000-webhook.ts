import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Webhook1798174800000 implements MigrationInterface {
  readonly name = 'Webhook1798174800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table webhook (
        id text constraint webhook_pkey primary key,
        reader text collate "C" not null,
        url text not null,
        label text,
        secret text not null,
        old_secret text,
        old_secret_until bigint,
        created_at bigint not null,
        paused boolean not null,
        known bigint not null,
        n integer not null,
        delivered_at bigint,
        failures integer not null,
        retry_at bigint,
        last_error text,
        last_error_at bigint,
        lease text,
        leased_until bigint
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table webhook');
  }
}
