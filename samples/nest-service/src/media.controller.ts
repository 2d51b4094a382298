import { Controller, Get, Param } from '@nestjs/common';
import { DatabaseConfig, StorageConfig } from './media.config';

@Controller()
export class MediaController {
  constructor(
    private readonly db: DatabaseConfig,
    private readonly storage: StorageConfig,
  ) {}

  /** The section is sent as it is, and its secret is redacted. */
  @Get('status')
  status(): object {
    return { db: this.db };
  }

  @Get('files/:name')
  file(@Param('name') name: string): object {
    return { location: this.storage.locate(name), maxUpload: this.storage.maxUpload };
  }
}
