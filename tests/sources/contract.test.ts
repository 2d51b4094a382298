import { args, directory, discover, dotenv, env, file, text, values } from 'classconf';
import { tempDirectory } from '../support/temp-directory';
import { nested, sourceContract, type Settings, type SourceUnderTest } from './source-contract';

const json = (settings: Settings) => JSON.stringify(nested(settings));
const variables = (settings: Settings) =>
  Object.entries(settings).map(
    ([path, value]) => [`CONTRACT_${path.replace(/\.|(?=[A-Z])/g, '_').toUpperCase()}`, value] as const,
  );

const subjects: Record<string, SourceUnderTest> = {
  file: {
    origin: 'file',
    given: (settings, options) => ({
      source: file('a.json', options),
      cwd: tempDirectory({ 'a.json': json(settings) }),
    }),
  },
  discover: {
    origin: 'file',
    given: (settings, options) => ({
      source: discover(options),
      cwd: tempDirectory({ 'contract.yaml': json(settings) }),
    }),
  },
  dotenv: {
    origin: 'dotenv',
    given(settings, options) {
      const lines = variables(settings).map(([name, value]) => `${name}='${value}'\n`);
      return { source: dotenv(options), cwd: tempDirectory({ '.env': lines.join('') }) };
    },
  },
  env: {
    origin: 'env',
    given: (settings, options) => ({ source: env(options), env: Object.fromEntries(variables(settings)) }),
  },
  args: {
    origin: 'args',
    given: (settings, options) => ({
      source: args(options),
      argv: Object.entries(settings).flatMap(([path, value]) => ['--set', `${path}=${value}`]),
    }),
  },
  values: { origin: 'values', given: (settings, options) => ({ source: values(nested(settings), options) }) },
  text: { origin: 'text', given: (settings, options) => ({ source: text(json(settings), 'json', options) }) },
  directory: {
    origin: 'directory',
    given: (settings, options) => ({ source: directory(tempDirectory(settings), options) }),
  },
  "a user's async source": {
    origin: 'vault',
    given: (settings, options) => ({
      source: { ...options, name: 'vault', read: () => Promise.resolve(nested(settings)) },
    }),
  },
};

describe.each(Object.entries(subjects))('%s', (_, subject) => sourceContract(subject));
