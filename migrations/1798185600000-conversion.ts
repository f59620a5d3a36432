import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Conversion1798185600000 implements MigrationInterface {
  readonly name = 'Conversion1798185600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table conversion (
        done bigint not null default 0,
        name text collate "C" constraint conversion_pkey primary key,
        after text
      )
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table conversion');
  }
}
