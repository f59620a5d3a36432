import { Entity, PrimaryColumn } from 'typeorm';

/** An NB of which the operator has declared that the hub holds all Zuordnungsermächtigungen. */
@Entity('complete_register')
export class CompleteRegisterRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'complete_register_pkey' })
  netzbetreiber!: string;
}
