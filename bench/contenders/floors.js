const { readFileSync } = require('node:fs');
const { withVariables } = require('./by-hand');

function floor(path, parser) {
  return {
    start(sections) {
      const parse = parser();
      return () => {
        const data = withVariables(sections, parse(readFileSync(path, 'utf8')));
        for (const { name, fields } of sections) {
          for (const { name: key, type } of fields) {
            const value = data[name][key];
            if (type === 'int' ? !Number.isInteger(value) || value < 0 : typeof value !== type)
              throw new Error(`Bad ${key}`);
          }
        }
        return data;
      };
    },
  };
}

module.exports = {
  floor: floor('app.yaml', () => require('js-yaml').load),
  'TOML floor': floor('settings.toml', () => require('smol-toml').parse),
};
