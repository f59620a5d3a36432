import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Graphs1798189200000 implements MigrationInterface {
  readonly name = 'Graphs1798189200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`insert into conversion (name) select 'bundles' where exists (select from state)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`delete from conversion where name = 'bundles'`);
  }
}
