import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Redistribution1798182000000 implements MigrationInterface {
  readonly name = 'Redistribution1798182000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table redistribution (
        due bigint not null,
        sender text collate "C" not null,
        object text collate "C" not null,
        constraint redistribution_pkey primary key (sender, due, object)
      )
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table redistribution');
  }
}
