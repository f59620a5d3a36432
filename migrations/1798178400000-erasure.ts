import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Erasure1798178400000 implements MigrationInterface {
  readonly name = 'Erasure1798178400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table erasure (
        known bigint constraint erasure_pkey primary key,
        valid_from bigint not null,
        valid_until bigint,
        object text collate "C" not null,
        stammdaten text[] not null,
        reference text,
        token text not null,
        vorgaenge integer not null,
        states integer not null,
        interchanges integer not null,
        parties text[] not null
      );
      create index erasure_object on erasure (object, known);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table erasure');
  }
}
