import type { Requests } from '../bridge.ts';
import type { ShapesOf } from '../request-types.ts';
import { CHECK_SHAPES } from './checking.ts';
import { PREVIEW_SHAPES } from './previews.ts';
import { REPOSITORY_SHAPES } from './repository.ts';
import { SETTINGS_SHAPES } from './settings.ts';
import { SHELL_SHAPES } from './shell.ts';
import { SIGN_SHAPES } from './signing.ts';

/** The main process answers a request only if its argument has the shape that stands here. */
export const REQUEST_SHAPES: ShapesOf<Requests> = {
  ...SHELL_SHAPES,
  ...PREVIEW_SHAPES,
  ...SIGN_SHAPES,
  ...CHECK_SHAPES,
  ...REPOSITORY_SHAPES,
  ...SETTINGS_SHAPES,
};
