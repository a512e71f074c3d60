export const REQUEST_CHANNEL = 'sealbench:request';
export const EVENT_CHANNEL = 'sealbench:event';
/** For the preload script alone. It carries paths, so the bridge does not offer it to the page. */
export const DROP_CHANNEL = 'sealbench:drop';

/** A utility process's first message. */
export const STARTED = 'started';
