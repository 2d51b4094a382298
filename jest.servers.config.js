const { projects } = require('./jest.config');

// These tests start real servers, which `npm test` must not need.
module.exports = {
  ...projects[0],
  displayName: 'servers',
  testMatch: ['<rootDir>/tests/servers/**/*.test.ts'],
  testPathIgnorePatterns: [],
  testTimeout: 60_000,
};
