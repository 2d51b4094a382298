import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import { Config } from 'classconf';
import { AppModule } from '../../samples/nest-service/src/app.module';
import { MailConfig } from '../../samples/nest-service/src/mail/mail.config';
import { MediaConfig } from '../../samples/nest-service/src/media.config';
import { createGreeter, GreeterConfig } from '../../samples/plain-service/server';

const cwd = join(__dirname, '../../samples/nest-service');

/** Starts the Nest sample in its own folder with these variables, and asks it for each path. */
async function ask(env: Record<string, string>, ...paths: string[]): Promise<unknown[]> {
  const undo = [MediaConfig, MailConfig].map((Class) =>
    Config.intercept(Class, () => ({ cwd, env, argv: [] })),
  );
  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  try {
    await app.listen(0, '127.0.0.1');
    const url = await app.getUrl();
    return await Promise.all(paths.map(async (path) => (await fetch(url + path)).json()));
  } finally {
    for (const end of undo) end();
    await app.close();
  }
}

it('the Nest service answers from its file, with its secret redacted', async () => {
  expect(await ask({}, '/status', '/files/a.png', '/mail')).toEqual([
    { db: { url: '[redacted]', poolSize: 5 } },
    { location: `file://${join(cwd, 'uploads/a.png')}`, maxUpload: 10 * 2 ** 20 },
    { from: 'media@shop.example', timeout: 10_000 },
  ]);
});

it('the Nest service changes its storage and its feature by variables', async () => {
  const env = { MEDIA_STORAGE_KIND: 's3', MEDIA_STORAGE_BUCKET: 'up', MEDIA_MAIL_TIMEOUT: '1m' };
  expect(await ask(env, '/files/a.png', '/mail')).toMatchObject([
    { location: 's3://up/a.png' },
    { timeout: 60_000 },
  ]);
});

it('the plain service answers with its settings', async () => {
  const config = Config.load(GreeterConfig, { cwd, env: { GREETER_GREETING: 'Hi' }, argv: ['--port', '0'] });
  const server = createGreeter(config).listen(config.port, config.host);
  try {
    await once(server, 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    expect(await (await fetch(url)).text()).toBe('Hi\n');
    expect(await (await fetch(`${url}/config`)).json()).toMatchObject({ port: 0, sessionKey: '[redacted]' });
  } finally {
    server.close();
  }
});
