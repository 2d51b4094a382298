import type { Deployment } from './project';

const database: Deployment = { env: { DATABASE_URL: 'postgres://db.example/shop' } };

/** What a page's program needs in order to load, beyond the files that the page shows. */
export const working: Record<string, Deployment> = {
  'README.md': database,
  'docs/nestjs.md': database,
};

/** What makes a page's program fail with the error that the page shows. */
export const failing: Record<string, Deployment> = {
  'README.md': {
    files: {
      'shop.yaml': 'host: shop.example\ntimeout: 5s\nadmins:\n   - ada\n\ndb:\n   poolSize: 500\n',
      'shop.production.yaml': '# Production only\ndb:\n  poolSise: 50\n',
    },
    env: { PORT: '80a', NODE_ENV: 'production' },
  },
};
