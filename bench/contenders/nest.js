const { createRequire } = require('node:module');
const { join } = require('node:path');
const { readYaml, withVariables } = require('./by-hand');
const { classesOf, rulesOf } = require('./classes');

const requireBesideNest11 = createRequire(join(__dirname, '../nest11/package.json'));

function boot(load, imports) {
  const module = { module: class App {}, imports };
  return load('@nestjs/core').NestFactory.createApplicationContext(module, {
    logger: false,
    abortOnError: false,
  });
}

function validatedClass(sections) {
  const validator = require('class-validator');
  const { Type } = require('class-transformer');
  return classesOf(
    sections,
    (field) => rulesOf(validator, field),
    (Section) => [validator.ValidateNested(), Type(() => Section)],
  );
}

function nestConfigLoader(sections) {
  const { plainToInstance } = require('class-transformer');
  const { validateSync } = require('class-validator');
  const Root = validatedClass(sections);
  return () => {
    const config = plainToInstance(Root, withVariables(sections, readYaml()));
    if (validateSync(config).length > 0) throw new Error('Not valid');
    return config;
  };
}

function typedConfigOptions(sections) {
  const { fileLoader } = requireBesideNest11('nest-typed-config');
  const load = () => withVariables(sections, fileLoader({ absolutePath: join(process.cwd(), 'app.yaml') })());
  // It takes class-transformer and class-validator from the working directory, as the classes do.
  return { schema: validatedClass(sections), load };
}

// Each cold start is that of a second application, after an empty one has loaded Nest itself.
module.exports = {
  '@nestjs/config with class-validator': {
    prepare: () => boot(require, []),
    async first(sections) {
      const { ConfigModule, ConfigService } = require('@nestjs/config');
      const app = await boot(require, [ConfigModule.forRoot({ load: [nestConfigLoader(sections)] })]);
      return Object.fromEntries(sections.map(({ name }) => [name, app.get(ConfigService).get(name)]));
    },
    start: nestConfigLoader,
  },
  'nest-typed-config': {
    prepare: () => boot(requireBesideNest11, []),
    async first(sections) {
      const options = typedConfigOptions(sections);
      const app = await boot(requireBesideNest11, [
        requireBesideNest11('nest-typed-config').TypedConfigModule.forRoot(options),
      ]);
      return app.get(options.schema);
    },
    start(sections) {
      const { TypedConfigModule } = requireBesideNest11('nest-typed-config');
      const options = typedConfigOptions(sections);
      return () => TypedConfigModule.forRoot(options).providers[0].useValue;
    },
  },
};
