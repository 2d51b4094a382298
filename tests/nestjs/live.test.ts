import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Config, type Live } from 'classconf';
import { ClassconfModule, InjectLive, liveToken } from 'classconf/nestjs';
import { tempDirectory } from '../support/temp-directory';
import { eventually } from '../support/watching';

@Config({ name: 'shop' })
class Shop {
  limit = 1;
}

@Injectable()
class Limiter {
  constructor(
    @InjectLive(Shop) readonly live: Live<Shop>,
    readonly atStart: Shop,
  ) {}
}

it.each(['a class', 'an instance'])(
  'injects a live handle for %s, and closes it on shutdown',
  async (kind) => {
    const options = { cwd: tempDirectory({ 'shop.toml': 'limit = 2' }), env: {}, argv: [] };
    const config =
      kind === 'a class'
        ? ClassconfModule.forRoot(Shop, { ...options, watch: true })
        : ClassconfModule.forRoot(Config.load(Shop, options), {
            watch: { pollOnly: true, pollInterval: 10 },
          });
    const app = await Test.createTestingModule({ imports: [config], providers: [Limiter] }).compile();
    const { live, atStart } = app.get(Limiter);
    try {
      expect(app.get(liveToken(Shop))).toBe(live);
      writeFileSync(join(options.cwd, 'shop.toml'), 'limit = 3');
      await eventually(() => expect(live.current.limit).toBe(3));
      expect([atStart.limit, await live.reload()]).toEqual([2, true]);
    } finally {
      await app.close();
    }
    expect(await live.reload()).toBe(false);
  },
);

it('says that a live handle needs the option watch', async () => {
  const module = Test.createTestingModule({
    imports: [ClassconfModule.forRoot(Shop, { sources: [] })],
    providers: [Limiter],
  });
  await expect(module.compile()).rejects.toThrow('needs the option watch');
});
