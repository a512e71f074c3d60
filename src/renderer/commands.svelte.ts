import { untrack } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import type { Command } from '../contract/bridge.ts';

/** What the menu's commands do on the screen that is showing. */
export const commands: SvelteMap<Command, () => unknown> = new SvelteMap();

/** Offers a command for as long as the calling component lives and `isPossible` holds. */
export function offer(command: Command, run: () => unknown, isPossible: () => boolean = () => true): void {
  $effect(() => {
    if (!isPossible()) return;
    untrack(() => commands.set(command, run));
    return (): void => {
      if (commands.get(command) === run) commands.delete(command);
    };
  });
}
