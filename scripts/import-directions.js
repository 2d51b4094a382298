const { isBuiltin } = require('node:module');
const path = require('node:path');

const src = path.join(__dirname, '..', 'src');

/** The part of the library that holds a file: its top folder in src/, or its own name if it is directly there. */
function partOf(file) {
  return path
    .relative(src, file)
    .split(path.sep)[0]
    .replace(/\.[jt]s$/, '');
}

/**
 * An ESLint rule that keeps each part of src/ to the imports listed for it. Unlike `no-restricted-imports` it
 * resolves paths, so it holds at any depth, and it sees the lazy `require()` calls.
 *
 * Options: `mayImport`, from each part to the other parts it may import; `mayDoIo`, the parts that may import any
 * module of Node; `pureModules`, the modules of Node that are open to the rest.
 */
module.exports = {
  meta: {
    type: 'problem',
    schema: [{ type: 'object', required: ['mayImport', 'mayDoIo', 'pureModules'] }],
    messages: {
      unplaced: 'src/{{part}} has no place in the architecture yet; add it to eslint.config.js',
      direction: '{{part}} may not import {{target}}; it may import {{allowed}}',
      io: '{{part}} does no I/O, so it may not import {{specifier}}',
      self: 'Import a relative path: the name of the package leads to the last build',
    },
  },

  create(context) {
    const [{ mayImport, mayDoIo, pureModules }] = context.options;
    const part = partOf(context.filename);
    const allowed = mayImport[part];
    if (allowed === undefined) {
      return { Program: (node) => context.report({ node, messageId: 'unplaced', data: { part } }) };
    }

    function check(node) {
      const specifier = node?.value;
      if (typeof specifier !== 'string') return;

      if (specifier.startsWith('.')) {
        const target = partOf(path.resolve(path.dirname(context.filename), specifier));
        if (target === part || allowed.includes(target)) return;
        const data = { part, target, allowed: allowed.join(', ') || 'no other part' };
        context.report({ node, messageId: 'direction', data });
      } else if (isBuiltin(specifier)) {
        if (mayDoIo.includes(part) || pureModules.includes(specifier)) return;
        context.report({ node, messageId: 'io', data: { part, specifier } });
      } else if (/^classconf(\/|$)/.test(specifier)) {
        context.report({ node, messageId: 'self' });
      }
    }

    return {
      'ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration, ImportExpression, TSImportType': (
        node,
      ) => check(node.source),
      'CallExpression[callee.name="require"]': (node) => check(node.arguments[0]),
      TSExternalModuleReference: (node) => check(node.expression),
    };
  },
};
