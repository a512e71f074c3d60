import path from 'node:path';
import type { BrowserWindow } from 'electron';
import { type Diagnosis, diagnose } from '../../core/doctor/doctor.ts';
import { toProblem } from '../../core/base/errors.ts';
import { type Configuration, loadConfiguration } from '../../core/settings/index.ts';
import { assertNotFixed } from '../../core/settings/policy.ts';
import { CardSigner } from '../../core/signers/card/card-signer.ts';
import { cardRemoved } from '../../core/signers/card/card-words.ts';
import { logInToList } from '../../core/signers/card/hidden-certificates.ts';
import { DriverClient } from '../../core/signers/card/host/driver-client.ts';
import type { Card } from '../../core/signers/card/protocol.ts';
import type { Launcher } from '../../core/signers/card/host/launch.ts';
import { lastTryUnconfirmed } from '../../core/signers/card/pin-rules.ts';
import type { CardKey } from '../../core/signers/card/card-keys.ts';
import { driversToAsk, type Modules } from '../../core/signers/card/survey.ts';
import type { CardPin } from '../../contract/bridge.ts';
import { CardWatcher } from './card-watcher.ts';
import { badRequest, type Emit } from '../window/ipc.ts';
import { KnownCards } from './known-cards.ts';
import { launchUtility } from './utility-process.ts';

const launchToken: Launcher = () => launchUtility('token');

/** The main process's hold on the cards. Watching, signing and diagnosing take turns. */
export class Cards {
  readonly #window: BrowserWindow;
  readonly #emit: Emit;
  /** The driver that Sealbench was started with. */
  readonly #module: string | undefined;
  readonly #known = new KnownCards();
  /** There is one for the length of `logInToList`. */
  #listing: DriverClient | undefined;
  #isLoggingIn = false;
  #isWanted = false;
  #watcher: CardWatcher | undefined;
  #signer: CardSigner | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(window: BrowserWindow, emit: Emit, module: string | undefined) {
    this.#window = window;
    this.#emit = emit;
    this.#module = module;
  }

  watch(on: boolean): Promise<void> {
    this.#isWanted = on;
    return this.#alone(() => Promise.resolve());
  }

  find(id: string): CardKey {
    return this.#known.key(id);
  }

  /** There is one for the length of `signWith`. */
  get signer(): CardSigner {
    if (!this.#signer) throw badRequest();
    return this.#signer;
  }

  signWith(entry: CardPin, work: (key: CardKey) => Promise<void>): Promise<void> {
    return this.#alone(async () => {
      const key = this.find(entry.id);
      const signer = (this.#signer = new CardSigner(key, onlyOnce(entry), launchToken, {
        ownerWindow: this.#window.getNativeWindowHandle(),
      }));
      try {
        await work(key);
      } finally {
        this.#signer = undefined;
        await signer.close();
      }
    });
  }

  /** The card's certificates come with the next listing. */
  async logInToList(entry: CardPin): Promise<void> {
    const unlisted = this.#known.unlisted(entry.id);
    // A second click must not send the PIN a second time.
    if (this.#isLoggingIn) throw badRequest();
    this.#isLoggingIn = true;
    await this.#alone(async () => {
      try {
        this.#listing = await DriverClient.start(unlisted.module, launchToken);
        const shown = await logInToList(this.#listing, unlisted.card, onlyOnce(entry));
        this.#known.addShown(unlisted, shown ?? []);
      } finally {
        await this.#listing?.close();
        this.#listing = undefined;
        this.#isLoggingIn = false;
      }
    });
  }

  diagnose(): Promise<Diagnosis> {
    return this.#alone(async () =>
      diagnose(
        {
          module: await loadConfiguration()
            .then((configuration) => this.#modules(configuration))
            .catch(() => undefined),
        },
        launchToken,
        __filename,
      ),
    );
  }

  async close(): Promise<void> {
    this.#isWanted = false;
    await Promise.all([this.#watcher?.stop(), this.#signer?.close(), this.#listing?.close()]);
  }

  /** Nothing else of ours talks to a card meanwhile: a stray command could undo a login. */
  #alone<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#turn.then(() => this.#watcher?.stop()).then(work);
    this.#turn = turn.catch(() => undefined).then(() => this.#resumeWatching());
    return turn;
  }

  async #resumeWatching(): Promise<void> {
    if (!this.#isWanted) return;
    try {
      const configuration = await loadConfiguration();
      this.#watcher = new CardWatcher(
        await driversToAsk(this.#modules(configuration)),
        launchToken,
        (surveys) => {
          this.#emit('cards', this.#known.update(surveys, configuration.settings.certificate));
        },
      );
    } catch (error) {
      this.#emit('cards', { cards: [], unlisted: [], problem: toProblem(error) });
    }
  }

  #modules({ settings, policy }: Configuration): Modules {
    const named = this.#module;
    if (named === undefined) return settings.modules;
    if (!settings.modules.some((module) => path.relative(module, named) === ''))
      assertNotFixed(policy, 'modules', '--module cannot be used');
    return named;
  }
}

/** One typed PIN is one login. A card that was put back needs it typed again. */
function onlyOnce({ pin, lastTryAccepted }: CardPin): (card: Card) => string {
  let unused: string | undefined = pin;
  return (card) => {
    const answer = unused;
    unused = undefined;
    if (answer === undefined) throw cardRemoved();
    if (card.pin.tries === 'last' && !lastTryAccepted)
      throw lastTryUnconfirmed(card, 'Make sure of the PIN, then enter it again.');
    return answer;
  };
}
