import { createServer, type Server } from 'node:http';
import { Arg, Config, Default, Env, Field, Secret, t } from 'classconf';

@Config({ name: 'greeter' })
export class GreeterConfig {
  host = '127.0.0.1';
  greeting = 'Hello';
  @Env('PORT') @Arg() @Field(t.port()) @Default(3000) port!: number;
  @Field(t.duration()) @Default('30s') requestTimeout!: number;
  @Secret() @Default('${random.string}') sessionKey!: string;
}

/** With no container, the instance is simply an argument. */
export function createGreeter(config: GreeterConfig): Server {
  return createServer({ requestTimeout: config.requestTimeout }, (request, response) => {
    response.setHeader('content-type', 'text/plain; charset=utf-8');
    response.end(request.url === '/config' ? JSON.stringify(config) : `${config.greeting}\n`);
  });
}
