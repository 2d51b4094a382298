import { loading, Shop } from './shop';

const { load, issues } = loading(Shop);
const names = ['option', 'own', 'node', 'eu-west.2', 'préprod'];
const files = Object.fromEntries(names.map((name) => [`shop.${name}.yaml`, `host: ${name}`]));

describe('the profile', () => {
  it('is the option, else SHOP_PROFILE, else NODE_ENV', () => {
    const env = { SHOP_PROFILE: 'own', NODE_ENV: 'node' };
    expect(load({ files, env, profile: 'option' }).host).toBe('option');
    expect(load({ files, env }).host).toBe('own');
    expect(load({ files, env: { ...env, SHOP_PROFILE: '' } }).host).toBe('node');
  });

  it('is none if nothing gives one, or the option is empty', () => {
    expect(load({ files }).host).toBe('localhost');
    expect(load({ files, env: { NODE_ENV: 'node' }, profile: '' }).host).toBe('localhost');
  });

  it('has its variable named by envPrefix, and by the name if that is empty', () => {
    expect(load({ files, envPrefix: 'APP', env: { APP_PROFILE: 'own' } }).host).toBe('own');
    expect(load({ files, envPrefix: '', env: { PROFILE: 'node', SHOP_PROFILE: 'own' } }).host).toBe('own');
  });

  it.each(['eu-west.2', 'préprod', 'node '])('can be %p', (name) => {
    expect(load({ files, env: { NODE_ENV: name } }).host).toBe(name.trim());
  });

  it('needs no file', () => {
    expect(load({ profile: 'staging' }).host).toBe('localhost');
  });

  it.each(['../other', 'a/b', 'a\\b', '..', '/etc', '~', 'a\0', 'a,b'])('is a name, and never %j', (name) => {
    expect(issues({ env: { SHOP_PROFILE: name } })).toMatchObject([
      { code: 'option', origin: { variable: 'SHOP_PROFILE' } },
    ]);
    expect(issues({ profile: name })).toMatchObject([{ code: 'option' }]);
  });
});
