import { setTimeout as sleep } from 'node:timers/promises';
import { SSMClient } from '@aws-sdk/client-ssm';
import { Config, Field, t } from 'classconf';
import { ssm } from 'classconf/aws';
import { serve } from '../remote/http-server';
import { outageContract } from '../remote/outage-contract';
import { referenced, refusals } from '../remote/references';
import { sourceContract, type Settings } from '../sources/source-contract';
import { storeContract } from '../sources/store-contract';
import { clientOptions, fault, jsonService } from './stand-in';

const ARN = 'arn:aws:ssm:eu-west-1:111122223333:parameter';
const ERRORS: Settings = {
  '/denied': 'AccessDeniedException',
  '/busy': 'ThrottlingException',
  '/expired': 'ExpiredTokenException',
};

/** Keeps to the limits of the API reference. A name with `password` or `port` in it is a `SecureString`. */
function parameterStore(values: Settings) {
  const parameter = (Name: string, decrypts: boolean, Selector?: string) => {
    const Type = /password|port/.test(Name) ? 'SecureString' : Name.endsWith('s') ? 'StringList' : 'String';
    const Value = Type === 'SecureString' && !decrypts ? 'ciphertext' : values[Name + (Selector ?? '')];
    return { Name, ARN: ARN + Name, Type, Value, Selector };
  };
  return jsonService({
    GetParameters({ Names, WithDecryption }: { Names: string[]; WithDecryption: boolean }) {
      if (Names.length < 1 || Names.length > 10) fault('ValidationException');
      for (const name of Names) if (name in ERRORS) fault(ERRORS[name]!);
      const isKnown = (name: string) => name.replace(ARN, '') in values;
      return {
        InvalidParameters: Names.filter((name) => !isKnown(name)),
        Parameters: Names.filter(isKnown)
          .reverse()
          .map((name) => {
            const [plain = '', selector] = name.replace(ARN, '').split(/(?=:)/);
            return parameter(plain, WithDecryption, selector);
          }),
      };
    },
    GetParametersByPath(input: {
      Path: string;
      Recursive: boolean;
      WithDecryption: boolean;
      NextToken?: string;
    }) {
      const { Path, Recursive, WithDecryption, NextToken = '-10' } = input;
      if (!Path.startsWith('/')) fault('ValidationException');
      const names = Object.keys(values).filter(
        (name) => name.startsWith(`${Path}/`) && (Recursive || !name.includes('/', Path.length + 1)),
      );
      // The first page is empty, as any may be.
      const start = Number(NextToken);
      return {
        Parameters:
          start < 0 ? [] : names.slice(start, start + 10).map((name) => parameter(name, WithDecryption)),
        NextToken: start + 10 < names.length ? String(start + 10) : undefined,
      };
    },
  });
}

const below = (settings: Settings) =>
  Object.fromEntries(
    Object.entries(settings).map(([path, text]) => [`/shop/${path.replaceAll('.', '/')}`, text]),
  );
const clientAt = (url: string) => new SSMClient(clientOptions(url));
async function start(values: Settings) {
  const { handler, calls } = parameterStore(values);
  const server = await serve(handler);
  return { server, calls, client: clientAt(server.url) };
}
const holding = (port: string) => parameterStore(below({ port })).handler;

describe('the source', () => {
  sourceContract({
    origin: 'ssm',
    given: async (settings, options) => ({
      source: ssm({ ...(await start(below(settings))), path: '/shop', ...options }),
    }),
  });
  storeContract({
    async given(settings, options) {
      const { server, client } = await start(below(settings));
      return {
        source: ssm({ client, path: '/shop', ...options }),
        empty: () => (server.handler = parameterStore({}).handler),
        reads: () => server.requests.length,
      };
    },
  });
  outageContract({
    holding,
    at: (url, options) => ssm({ client: clientAt(url), path: '/shop', ...options }),
  });

  it('reads every page, splits a StringList, and keeps only a SecureString secret', async () => {
    class App {
      password = '';
      @Field(t.list(String)) hosts!: string[];
      @Field(t.map(Number)) limit!: Record<string, number>;
    }
    const limit = Object.fromEntries(Array.from({ length: 25 }, (_, n) => [`k${n}`, n]));
    const many = Object.fromEntries(Object.entries(limit).map(([key, n]) => [`limit.${key}`, String(n)]));
    const { client } = await start({
      ...below({ ...many, password: 'hunter2', hosts: 'a,b' }),
      '/shopping/x': '1',
    });
    const app = await Config.loadAsync(App, { sources: [ssm({ client, path: 'shop/' })] });
    expect([app.password, Config.toObject(app)]).toEqual([
      'hunter2',
      { password: '[redacted]', hosts: ['a', 'b'], limit },
    ]);
  });
});

describe('the lookup', () => {
  outageContract({
    holding,
    at: (url, options) => [ssm.lookup({ client: clientAt(url), ...options }), '/shop/port'],
  });

  it('fetches 200 references in 20 calls', async () => {
    const keys = Array.from({ length: 200 }, (_, n) => `/password/${n}`);
    const { client, calls } = await start(Object.fromEntries(keys.map((key) => [key, `of ${key}`])));
    expect(await referenced(ssm.lookup({ client }), keys)).toEqual(keys.map((key) => `of ${key}`));
    expect(calls).toHaveLength(20);
  });

  it('tells versions, labels and ARNs of one parameter apart, in one call', async () => {
    const { client, calls } = await start({ '/a': 'latest', '/a:1': 'first', '/a:live': 'live' });
    const keys = ['/a:1', '/a', '/a:live', `${ARN}/a:1`, '/a:9:-none'];
    expect([await referenced(ssm.lookup({ client }), keys), calls.length]).toEqual([
      ['first', 'latest', 'live', 'first', 'none'],
      1,
    ]);
  });

  it('finds the one name for which a whole call is denied', async () => {
    const { client } = await start({ '/a': '1' });
    expect(await refusals(ssm.lookup({ client }), ['/a', '/denied:-x', '/none'])).toEqual([
      'refused: but store denied access (AccessDeniedException)',
      'placeholder: which does not exist',
    ]);
  });

  it.each([
    ['/busy', 'source: but store cannot be reached: it is throttling requests (ThrottlingException)', 2],
    ['/expired', 'refused: but store refused the login (ExpiredTokenException)', 1],
  ])('takes %s as the answer for the whole call', async (key, expected, count) => {
    const { client, calls } = await start({});
    expect([await refusals(ssm.lookup({ client, retries: 1 }), [key, '/a']), calls.length]).toEqual([
      [expected, expected],
      count,
    ]);
  });

  it('says what is wrong with the client', async () => {
    const { server } = await start({});
    const credentials = () =>
      Promise.reject(Object.assign(new Error('hunter2'), { name: 'CredentialsProviderError' }));
    const client = new SSMClient({ ...clientOptions(server.url), credentials });
    expect(await refusals(ssm.lookup({ client }), ['/a'])).toEqual([
      'refused: but store has a client without credentials',
    ]);
    expect(await refusals(ssm.lookup({} as never), ['/a'])).toEqual([
      expect.stringContaining('option client'),
    ]);
  });
});

it('gives each page the whole time limit', async () => {
  class Many {
    @Field(t.map(String)) keys!: Record<string, string>;
  }
  const { server, client } = await start(
    below(Object.fromEntries(Array.from({ length: 140 }, (_, n) => [`keys.k${n}`, 'a']))),
  );
  const { handler } = server;
  server.handler = (...exchange) => sleep(100).then(() => handler(...exchange));
  const sources = [ssm({ client, path: '/shop', timeout: 1400, retries: 0 })];
  expect(Object.keys((await Config.loadAsync(Many, { sources })).keys)).toHaveLength(140);
}, 30_000);

it('calls an outage an outage also for an optional lookup, where a fallback may stand in', async () => {
  const lookup = ssm.lookup({ client: (await start({})).client, optional: true, retries: 0 });
  expect(await refusals(lookup, ['/busy:?create it'])).toEqual([
    expect.stringMatching(/^source: .*cannot be reached/),
  ]);
  const warnings: string[] = [];
  expect([await referenced(lookup, ['/busy:-a'], warnings), warnings.length]).toEqual([['a'], 1]);
});
