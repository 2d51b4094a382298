import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module';
import { MediaConfig } from './media.config';

async function main(): Promise<void> {
  const app = await NestFactory.create(AppModule);
  const { port, host } = app.get(MediaConfig);
  await app.listen(port, host);
  new Logger('Media').log(`Try ${await app.getUrl()}/status`);
}

void main();
