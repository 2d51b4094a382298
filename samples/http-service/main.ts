import { Config, ConfigError } from 'classconf';
import { ShopConfig } from './shop.config';

// A real service passes no options. These stand in for a deployment's variables and flags, and give way to yours:
//   PORT=80a npm start
//   npm start -- --port 9000 --set db.poolSize=500
const env = { SHOP_PROFILE: 'staging', SHOP_ADMINS: 'ada, grace', ...process.env };
const argv = ['--log-level', 'debug', ...process.argv.slice(2)];

try {
  const config = Config.load(ShopConfig, { env, argv });
  console.log(config);
  console.log(`\n${Config.report(config).doctor()}`);
} catch (error) {
  if (!(error instanceof ConfigError)) throw error;
  console.error(String(error));
  process.exitCode = 78;
}
