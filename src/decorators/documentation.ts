import type { DocOptions } from '../schema/facts';
import { decorator, factDecorator } from './record';
import type { ConfigClassDecorator, FieldDecorator } from './signatures';

/** Describes a field or a class, for help, docs, schemas and example files. */
export function Doc(text: string, options?: DocOptions): FieldDecorator & ConfigClassDecorator {
  const record = (facts: { doc?: object }): void => {
    facts.doc = { ...options, text };
  };
  return decorator('Doc', { field: record, class: record });
}

/** The field still loads, with a warning whenever a source sets it. @example `@Deprecated('use db.url')` */
export function Deprecated(message: string): FieldDecorator {
  return factDecorator('Deprecated', 'deprecated', message);
}
