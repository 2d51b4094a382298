import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Consumer } from '../install/consumer';
import { runApp } from '../install/run-app';
import type { Command } from '../install/run-command';
import { DATABASE_URL, observedIn } from './observation';

/** An application's source file, and what must hold for the command that runs it. */
export interface App {
  readonly file: string;
  check(consumer: Consumer, command: Command): void;
}

export const shop: App = {
  file: join(__dirname, 'apps/shop.ts'),
  check(consumer, command) {
    const output = runApp(consumer, command, {
      files: {
        'shop.yaml': 'host: shop.example\nport: 1\ntimeout: 1m30s\ndb:\n  poolSize: 20\n',
        'shop.broken.yaml': '# Too many\ndb:\n  poolSize: 500\n',
      },
      env: { SHOP_PORT: '8080', SHOP_RETRIES: '5', DATABASE_URL },
    });
    assert.deepEqual(observedIn(output), {
      config: {
        host: 'shop.example',
        port: 8080,
        timeout: 90_000,
        origin: 'http://shop.example:8080',
        db: { url: '[redacted]', poolSize: 20 },
        retries: 5,
      },
      urlLength: DATABASE_URL.length,
      error: `ShopConfig has 1 problem

  db.poolSize   must be at most 100, got 500
                in shop.broken.yaml:3:13`,
    });
    // Unlike the line of JSON, this is the runtime's own rendering of the instance.
    assert.match(output, /url: .*\[redacted\]/);
  },
};

export const migrated: App = {
  file: join(__dirname, 'apps/migrated.ts'),
  check(consumer, command) {
    const output = runApp(consumer, command, {
      files: {
        'team.yaml': 'team: core\ndebug: true\nreplicas:\n  - size: 10\n  - size: 20\n',
        'team.broken.yaml': 'replicas:\n  - size: 500\n',
      },
      env: { TEAM_DEBUG: 'false' },
    });
    assert.deepEqual(observedIn(output), {
      settings: { team: 'CORE', debug: false, replicas: [{ size: 10 }, { size: 20 }] },
      areInstances: [true, true],
      error: `Settings has 1 problem

  replicas[0].size   must not be greater than 100
                     in team.broken.yaml:2:11`,
    });
  },
};
