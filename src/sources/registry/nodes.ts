import { integerValue } from '../../formats/scanning/integer';
import { limitError } from '../../model/limits/limits';
import { listNode, mapNode, scalarNode, type ConfigNode, type MapNode } from '../../model/node';
import type { LoadContext } from '../reading/load-context';
import type { SourceContext } from '../source';
import { REG, type RegistryKey, type RegistryValue } from './export-file';

type Context = SourceContext & Pick<LoadContext, 'declared'>;

/** The nodes of a key. Each has the key and the name of its value as its origin. */
export function treeOf(root: RegistryKey, context: Context): MapNode {
  const { limits } = context;
  let count = 0;
  const visit = ({ path: file, values, subkeys }: RegistryKey, depth: number): MapNode => {
    count += 1 + values.length;
    const limit = depth > limits.depth ? 'depth' : count > limits.nodes ? 'nodes' : undefined;
    if (limit !== undefined) {
      const origin = { source: 'windowsRegistry', file: root.path };
      throw limitError(limit, limits, origin);
    }
    // Installers leave an empty default value in the keys that they make.
    const own = values
      .filter(({ name, type, data }) => name !== '' || type !== REG.SZ || data.length > 0)
      .map((value) => {
        const key = value.name || '(Default)';
        return { key, offset: -1, value: nodeOf(value, { file, variable: key }, context) };
      });
    const sections = [...subkeys].map(([key, inner]) => ({
      key,
      offset: -1,
      value: visit(inner, depth + 1),
    }));
    return { ...mapNode([...own, ...sections], -1), origin: { file } };
  };
  return visit(root, 1);
}

function nodeOf({ type, data }: RegistryValue, origin: ConfigNode['origin'], context: Context): ConfigNode {
  const scalar = (value: string | number | bigint): ConfigNode => ({
    ...scalarNode(value, String(value), -1),
    origin,
  });
  if (type === REG.DWORD && data.length === 4) return scalar(data.readUInt32LE());
  if (type === REG.QWORD && data.length === 8) return scalar(integerValue(String(data.readBigUInt64LE())));
  const texts = data.toString('utf16le').split('\0');
  const [first = ''] = texts;
  if (type === REG.SZ) return scalar(first);
  if (type === REG.EXPAND_SZ) {
    const { text, secret } = expand(first, context);
    return { ...scalar(text), secret };
  }
  if (type === REG.MULTI_SZ) {
    const items = texts.slice(0, texts.findLastIndex((text) => text !== '') + 1);
    return { ...listNode(items.map(scalar), -1), origin };
  }
  const hint = 'store it as REG_SZ, REG_EXPAND_SZ, REG_MULTI_SZ, REG_DWORD or REG_QWORD';
  const problem = { code: 'type', message: 'is binary data, not text or a number', hint } as const;
  return { ...scalarNode(undefined, undefined, -1), origin, problem };
}

/** As Windows does: letter case does not count, and a name that is not set stays as it is written. */
function expand(template: string, { env, declared }: Context): { text: string; secret: boolean } {
  const names = new Map(Object.keys(env).map((name) => [name.toUpperCase(), name]));
  let secret = false;
  const text = template.replace(/%([^%]+)%/g, (written, asked: string) => {
    const name = names.get(asked.toUpperCase());
    if (name === undefined) return written;
    // A source cannot see which settings are secret, so the variable of any of them may be.
    secret ||= [name, name.toUpperCase()].some((spelling) => declared?.(spelling));
    return env[name] ?? written;
  });
  return { text, secret };
}
