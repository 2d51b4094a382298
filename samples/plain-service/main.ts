import { Config } from 'classconf';
import { createGreeter, GreeterConfig } from './server';

// GREETER_GREETING=Hi npx tsx samples/plain-service/main.ts --port 8080
const config = Config.load(GreeterConfig);
createGreeter(config).listen(config.port, config.host, () => {
  console.log(`Try http://${config.host}:${config.port}/config`);
});
