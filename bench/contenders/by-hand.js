const { readFileSync } = require('node:fs');

/** Puts the variables over parsed data, for libraries that leave this to their user. */
function withVariables(sections, data) {
  for (const { name, fields } of sections) {
    for (const field of fields) {
      const text = field.isOverridden ? process.env[field.variable] : undefined;
      if (text !== undefined) data[name][field.name] = field.type === 'int' ? Number(text) : text;
    }
  }
  return data;
}

function readYaml() {
  return require('js-yaml').load(readFileSync('app.yaml', 'utf8'));
}

/** The file as variables under the real ones, for libraries that read only an environment. */
function asEnvironment(sections) {
  const data = readYaml();
  const variables = {};
  for (const { name, fields } of sections) {
    for (const field of fields)
      variables[field.variable] =
        (field.isOverridden ? process.env[field.variable] : undefined) ?? String(data[name][field.name]);
  }
  return variables;
}

module.exports = { asEnvironment, readYaml, withVariables };
