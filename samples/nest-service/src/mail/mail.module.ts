import { Controller, Get, Module } from '@nestjs/common';
import { ClassconfModule } from 'classconf/nestjs';
import { MailConfig } from './mail.config';

@Controller('mail')
class MailController {
  constructor(private readonly mail: MailConfig) {}

  @Get()
  settings(): MailConfig {
    return this.mail;
  }
}

@Module({ imports: [ClassconfModule.forFeature(MailConfig)], controllers: [MailController] })
export class MailModule {}
