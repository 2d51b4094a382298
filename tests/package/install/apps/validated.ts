import { Transform } from 'class-transformer';
import { MinLength } from 'class-validator';
import { Config, ConfigError, Env } from 'classconf';

class TeamConfig {
  @Env('TEAM') @Transform(({ value }) => String(value).toUpperCase()) @MinLength(3) team!: string;
}

try {
  console.log(Config.load(TeamConfig).team);
} catch (error) {
  if (!(error instanceof ConfigError)) throw error;
  console.log(String(error));
}
