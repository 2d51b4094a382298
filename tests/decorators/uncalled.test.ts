import { Config, Ignore, Optional, Secret } from 'classconf';
import { catchConfigError } from '../support/catch-config-error';

// Only tsc refuses these, and tsx and swc do not run it.
type Bare = ReturnType<typeof Secret> & ReturnType<typeof Config>;

it.each(Object.entries({ Secret, Optional, Ignore }))('refuses @%s without parentheses', (name, given) => {
  const bare = given as unknown as Bare;
  const { issues } = catchConfigError(() => {
    class App {
      @bare token = '';
    }
    return App;
  });
  expect(issues).toMatchObject([{ code: 'definition', path: 'token', hint: `write @${name}()` }]);
});

it('refuses @Config without parentheses', () => {
  const bare = Config as unknown as Bare;
  const { message } = catchConfigError(() => {
    @bare
    class App {}
    return App;
  });
  expect(message).toContain('write @Config()');
});
