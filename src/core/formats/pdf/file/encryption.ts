import { Unreadable } from './unreadable.ts';

export class NeedsPassword extends Unreadable {
  constructor() {
    super('it needs a password');
  }
}
