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
      return () => convict(schema).loadFile('app.yaml').validate({ allowed: 'strict' }).getProperties();
    },
  },
  envalid: {
    start(sections) {
      const { bool, cleanEnv, num, str } = require('envalid');
      const specs = byVariable(sections, { string: str, int: num, boolean: bool });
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
