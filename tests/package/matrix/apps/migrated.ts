import { Transform, Type } from 'class-transformer';
import { IsBoolean, IsInt, IsString, Max, ValidateNested } from 'class-validator';
import { Config, ConfigError } from 'classconf';

class CacheSettings {
  @IsInt() @Max(100) size!: number;
}

// Neither `team` nor `replicas` comes out right unless class-transformer's storage was found: no emitted type
// tells what a list holds.
class Settings {
  @Transform(({ value }) => String(value).toUpperCase()) @IsString() team!: string;
  @IsBoolean() debug!: boolean;
  @Type(() => CacheSettings) @ValidateNested({ each: true }) replicas: CacheSettings[] = [];
}

const settings = Config.load(Settings, { name: 'team' });
const areInstances = settings.replicas.map((replica) => replica instanceof CacheSettings);

let error;
try {
  Config.load(Settings, { name: 'team', profile: 'broken' });
} catch (thrown) {
  if (!(thrown instanceof ConfigError)) throw thrown;
  error = thrown.message;
}

console.log(`observed ${JSON.stringify({ settings, areInstances, error })}`);
