import { Config, Default, Field, t } from 'classconf';

/** Read from `mail:` in the application's files, and from `MEDIA_MAIL_…`. */
@Config({ at: 'mail' })
export class MailConfig {
  @Field(t.email()) from!: string;
  @Field(t.duration()) @Default('10s') timeout!: number;
}
