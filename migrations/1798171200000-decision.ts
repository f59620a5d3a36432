import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Decision1798171200000 implements MigrationInterface {
  readonly name = 'Decision1798171200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(
      'create table decision (request bigint constraint decision_pkey primary key, body json not null)',
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table decision');
  }
}
