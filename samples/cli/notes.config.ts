import { Config, Field, Optional, Secret, t } from 'classconf';

/** Keeps short notes in a folder. */
@Config({ name: 'notes' })
export class NotesConfig {
  /** The program that opens a note. */
  editor = 'vi';

  /** Where the notes are kept. */
  @Field(t.path()) folder = '~/notes';

  /** How many notes `notes recent` shows. */
  @Field(t.int({ min: 1 })) pageSize = 20;

  /** For the sync service. */
  @Secret() @Optional() @Field(String) token?: string;
}
