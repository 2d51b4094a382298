import { Default, Doc, Field } from 'classconf';
import { describe as describeClass, exampleFile, jsonSchema, manPage, markdown } from 'classconf/generate';
import { z } from 'zod';

const SET = {
  SHOP_TOKEN: 'hunter2',
  SHOP_PEER: 'mq.internal.example',
  SHOP_PORT: '4711',
  SHOP_AUTH_LEVEL: 'database',
  SHOP_KEYS: 'k111,k222',
};
const read = (name: string, other = '') => process.env[name] ?? other;

afterEach(() => Object.keys(SET).forEach((name) => Reflect.deleteProperty(process.env, name)));

it('writes no value that came from the environment', () => {
  Object.assign(process.env, SET);
  const constant = read('SHOP_TOKEN');
  class App {
    byHelper = read('SHOP_TOKEN');
    encoded = btoa(read('SHOP_TOKEN'));
    byConstant = constant;
    nested = { url: `amqp://${read('SHOP_PEER')}/a` };
    @Default(Number(read('SHOP_PORT'))) port!: number;
    @Default(read('SHOP_KEYS').split(',')) list!: string[];
    @Field(z.string().default(read('SHOP_PEER'))) bySchema!: string;
    @Doc('A peer', { example: read('SHOP_PEER') }) @Field(String) peer!: string;
    @Default({ [read('SHOP_TOKEN')]: 'admin' }) roles!: Record<string, string>;
    kept = 'plain-default';
  }
  const outputs = [
    describeClass(App),
    exampleFile(App, 'yaml'),
    jsonSchema(App),
    manPage(App),
    markdown(App),
  ];
  for (const output of outputs.map((one) => JSON.stringify(one))) {
    expect(output).not.toMatch(/hunter2|aHVudGVy|internal|4711|k111/);
    expect(output).toMatch(/plain\W*default/);
  }
});

it('writes nothing that an argument made out of a secret variable', () => {
  Object.assign(process.env, {
    SHOP_TOKEN: 'correcthorse',
    SHOP_KEYS: 'Line1Zq7Kx\\nLine2Zq7Kx',
    SHOP_PEER: '{"name":"mail","apiKey":"Jk83hs7Qp0"}',
  });
  class App {
    @Default(`Basic ${btoa(`u:${read('SHOP_TOKEN')}`)}`) header!: string;
    @Default(`u:${read('SHOP_TOKEN')}`) login!: string;
    @Default(read('SHOP_KEYS').replaceAll('\\n', '\n')) signer!: string;
    @Default(/Jk\w+/.exec(read('SHOP_PEER'))![0]) member!: string;
    @Default('mail') name!: string;
  }
  expect(exampleFile(App, 'yaml')).not.toMatch(/Basic|correcthorse|Zq7Kx|Jk83/);
  expect(exampleFile(App, 'yaml')).toContain('name: "mail"');
});

it('writes the same whether or not a variable is set', () => {
  const generated = () => {
    class App {
      token = read('SHOP_TOKEN', 'none');
      port = 4711;
      @Default(1) workers!: number;
      @Doc('The database level.') @Default('database') level!: string;
    }
    return markdown(App);
  };
  const unset = generated();
  Object.assign(process.env, SET);
  expect(generated()).toBe(unset);
  expect(unset).toContain('4711');
});
