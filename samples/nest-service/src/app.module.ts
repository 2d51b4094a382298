import { Module } from '@nestjs/common';
import { ClassconfModule } from 'classconf/nestjs';
import { MailModule } from './mail/mail.module';
import { MediaConfig } from './media.config';
import { MediaController } from './media.controller';

@Module({ imports: [ClassconfModule.forRoot(MediaConfig), MailModule], controllers: [MediaController] })
export class AppModule {}
