export const REQUEST_CHANNEL = 'sealbench:request';
/**
 * Replies travel as events do. Those of Electron's `invoke` take another way, and can overtake the events that were
 * sent before them, such as the result of a batch's last file.
 */
export const REPLY_CHANNEL = 'sealbench:reply';
export const EVENT_CHANNEL = 'sealbench:event';
/** For the preload script alone. It carries paths, so the bridge does not offer it to the page. */
export const DROP_CHANNEL = 'sealbench:drop';

/** A utility process's first message. */
export const STARTED = 'started';
