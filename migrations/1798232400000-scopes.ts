import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Tokens get scopes and further MP-IDs, and the hub notes which parties sign in by JWT. */
export class Scopes1798232400000 implements MigrationInterface {
  readonly name = 'Scopes1798232400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      alter table token add column scopes text[], add column further jsonb;
      create table signed_in (marktpartner text not null, constraint signed_in_pkey primary key (marktpartner))`);
  }

  /** Without its scopes a token would gain rights, so it goes with them. */
  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      drop table signed_in;
      delete from token where scopes is not null;
      alter table token drop column scopes, drop column further`);
  }
}
