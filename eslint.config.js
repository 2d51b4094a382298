const js = require('@eslint/js');
const { defineConfig, globalIgnores } = require('eslint/config');
const typescript = require('typescript-eslint');
const importDirections = require('./scripts/import-directions');

const coreFolders = {
  model: [],
  types: ['model'],
  schema: ['model', 'types'],
  decorators: ['model', 'types', 'schema'],
  formats: ['model'],
  sources: ['model', 'schema', 'formats'],
  resolve: ['model', 'types', 'schema'],
  report: ['model', 'schema'],
};
const wholeCore = Object.keys(coreFolders);

// Each is a bundle of its own, so whatever it took from a core folder directly would exist twice at run time.
const capabilities = {
  live: ['core'],
  remote: ['core'],
  'more-formats': ['core'],
  generate: ['core'],
  edit: ['core'],
  cli: ['core', 'generate', 'edit'],
  nestjs: ['core', 'live'],
};

const architecture = {
  mayImport: {
    ...coreFolders,
    load: wholeCore,
    // `Config.watch` is the one way up: it requires live/ at its first call.
    config: [...wholeCore, 'load', 'live'],
    core: [...wholeCore, 'load', 'config', 'live'],
    index: ['core'],
    ...capabilities,
  },
  mayDoIo: ['sources', ...Object.keys(capabilities)],
  pureModules: ['node:buffer', 'node:crypto', 'node:path', 'node:url', 'node:util'],
};

module.exports = defineConfig(
  globalIgnores(['**/dist', 'coverage']),
  js.configs.recommended,
  { rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.{js,cjs}'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: {
        __dirname: 'readonly',
        __filename: 'readonly',
        console: 'readonly',
        performance: 'readonly',
        process: 'readonly',
      },
    },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: { project: ['tsconfig.json', 'tests/tsconfig.json'], tsconfigRootDir: __dirname },
    },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { classconf: { rules: { 'import-directions': importDirections } } },
    rules: {
      'classconf/import-directions': ['error', architecture],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // A literal require() is the one lazy import that is synchronous and that every bundler follows.
      '@typescript-eslint/no-require-imports': 'off',
      'no-console': 'error',
    },
  },
  {
    files: ['samples/**/*.ts'],
    rules: { '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }] },
  },
  {
    files: ['tests/**/*.ts'],
    rules: {
      // Jest's matchers are typed `any`, and a test may declare a class only to see it accepted or refused.
      '@typescript-eslint/no-unsafe-assignment': 'off',
      '@typescript-eslint/no-extraneous-class': 'off',
      // Spreading a section is how users pass it to a driver, so tests do it too.
      '@typescript-eslint/no-misused-spread': 'off',
      // Nest declares its option objects as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      // In a test, a wrong assertion is a failure like any other.
      '@typescript-eslint/no-non-null-assertion': 'off',
      // Node's test runner awaits these itself.
      '@typescript-eslint/no-floating-promises': [
        'error',
        { allowForKnownSafeCalls: [{ from: 'package', package: 'node:test', name: ['describe', 'test'] }] },
      ],
    },
  },
);
