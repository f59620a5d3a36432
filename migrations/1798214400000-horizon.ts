import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Nothing tells where an existing cursor began, so it counts as opened where it stands. */
export class Horizon1798214400000 implements MigrationInterface {
  readonly name = 'Horizon1798214400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      alter table distribution_cursor add column opened bigint not null default 0,
                                      add column horizon bigint not null default 0;
      update distribution_cursor set opened = vorgang, horizon = vorgang`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('alter table distribution_cursor drop column opened, drop column horizon');
  }
}
