import type { MigrationInterface, QueryRunner } from 'typeorm';

/** No register of Zuordnungsermächtigungen is complete until the operator says so. */
export class CompleteRegister1798239600000 implements MigrationInterface {
  readonly name = 'CompleteRegister1798239600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query('create table complete_register (netzbetreiber text collate "C" primary key)');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table complete_register');
  }
}
