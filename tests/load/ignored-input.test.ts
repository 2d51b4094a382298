import { Transform } from 'class-transformer';
import { IsBoolean } from 'class-validator';
import { Arg, Config, Field, t, text, type LoadOptions } from 'classconf';

class Disk {
  root = '/';
  quota = 1;
}

class S3 {
  bucket = '';
  quota = 1;
}

class Shop {
  @Arg() dryRun = true;
  @Field(t.variant('kind', { disk: Disk, s3: S3 })) storage: Disk | S3 = new Disk();
}

function warningsOf(options: LoadOptions<Shop>): string[] {
  const texts: string[] = [];
  Config.load(Shop, {
    envPrefix: 'SHOP',
    cwd: __dirname,
    env: {},
    argv: [],
    onWarning: (_, line) => texts.push(line),
    ...options,
  });
  return texts;
}

it('warns of a variable for a variant that is not in use, and not of one that both have', () => {
  expect(warningsOf({ env: { SHOP_STORAGE_BUCKET: 'b', SHOP_STORAGE_QUOTA: '2' } })).toEqual([
    'storage.bucket is ignored: it is not a setting of Disk, which is the variant in use (in environment variable SHOP_STORAGE_BUCKET)',
  ]);
});

it("warns of another spelling of a flag, and not of the program's own flags", () => {
  expect(warningsOf({ argv: ['--dryRun=false', '--verbose'] })).toEqual([
    '--dryRun is ignored; did you mean --dry-run?',
  ]);
});

it.each([true, false])("gives a file's %s to a @Transform that was written for text", (debug) => {
  class Legacy {
    @Transform(({ value }) => value === 'true') @IsBoolean() debug!: boolean;
  }
  expect(Config.load(Legacy, { sources: [text(`debug: ${String(debug)}`, 'yaml')] }).debug).toBe(debug);
});
