const { treeOf } = require('../workload');
const { asEnvironment } = require('./by-hand');

const byVariable = (sections, types) =>
  Object.fromEntries(
    sections.flatMap(({ fields }) => fields.map(({ variable, type }) => [variable, types[type]()])),
  );
const readFlat = (config, _, { variable }) => config[variable];

module.exports = {
  convict: {
    start(sections) {
      const convict = require('convict');
      convict.addParser({ extension: 'yaml', parse: require('js-yaml').load });
      const formats = { string: String, int: 'nat', boolean: Boolean };
      const schema = treeOf(sections, ({ type, variable, isOverridden }) => ({
        format: formats[type],
        default: null,
        ...(isOverridden && { env: variable }),
      }));
      return () => convict(schema).loadFile('app.yaml').validate({ allowed: 'strict' });
    },
    read: (config, section, field) => config.get(`${section.name}.${field.name}`),
  },
  envalid: {
    start(sections) {
      const { bool, cleanEnv, makeValidator, str } = require('envalid');
      // Its own `num` takes fractions and negative numbers, which the others must refuse.
      const int = makeValidator((text) => {
        const value = Number(text);
        if (!Number.isInteger(value) || value < 0) throw new Error('Expected a whole number');
        return value;
      });
      const specs = byVariable(sections, { string: str, int, boolean: bool });
      return () => cleanEnv(asEnvironment(sections), specs);
    },
    read: readFlat,
  },
  'config (does not validate)': {
    // Importing it is its first load.
    first: () => require('config'),
    start() {
      const { Load } = require('config/lib/util.js');
      return () => {
        const load = Load.fromEnvironment();
        load.scan();
        return load.config;
      };
    },
  },
  '@t3-oss/env-core with zod': {
    start(sections) {
      const { createEnv } = require('@t3-oss/env-core');
      const { z } = require('zod');
      const server = byVariable(sections, {
        string: z.string,
        int: () => z.coerce.number().int().min(0),
        boolean: z.stringbool,
      });
      return () => createEnv({ server, runtimeEnv: asEnvironment(sections) });
    },
    read: readFlat,
  },
};
