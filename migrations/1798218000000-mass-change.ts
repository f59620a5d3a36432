import type { MigrationInterface, QueryRunner } from 'typeorm';

export class MassChange1798218000000 implements MigrationInterface {
  readonly name = 'MassChange1798218000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table mass_change (
        change_set uuid not null constraint mass_change_pkey primary key,
        reference text collate "C" not null,
        content text not null,
        known bigint not null,
        last_vorgang bigint not null,
        began bigint not null,
        total integer not null,
        reached json,
        finished boolean not null
      );
      create index mass_change_reference on mass_change (reference)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table mass_change');
  }
}
